// The page goes on changing after a scene is set, as its verdict, its picture and its run arrive.

/** Scrolls to `main` and then to `detail` as that happens, until the user takes over. */
export function keepInView(main: string, detail: string | undefined): () => void {
  let frame = 0;
  const reveal = (): void => {
    document.querySelector(main)?.scrollIntoView({ block: "start" });
    if (detail) document.querySelector(detail)?.scrollIntoView({ block: "nearest" });
  };
  const revealSoon = (): void => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(reveal);
  };
  const resizes = new ResizeObserver(revealSoon);
  const changes = new MutationObserver(revealSoon);
  for (const part of document.querySelectorAll("main, .verdict, .tour")) resizes.observe(part);
  for (const panel of document.querySelectorAll(".pane-panel"))
    changes.observe(panel, { childList: true, subtree: true });

  const listening = new AbortController();
  const stop = (): void => {
    cancelAnimationFrame(frame);
    resizes.disconnect();
    changes.disconnect();
    listening.abort();
  };
  const onInput = ({ target }: Event): void => {
    if (!(target instanceof Element && target.closest(".tour"))) stop();
  };
  for (const type of ["pointerdown", "wheel", "keydown", "focusin"])
    addEventListener(type, onInput, { capture: true, passive: true, signal: listening.signal });
  return stop;
}
