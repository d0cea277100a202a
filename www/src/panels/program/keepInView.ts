/** Scrolls `box` alone, and as little as shows `place` with some of what is around it. */
export function keepInView(box: HTMLElement, place: { top: number; height: number }): void {
  const margin = Math.min(2 * place.height, (box.clientHeight - place.height) / 2);
  const least = place.top + place.height + margin - box.clientHeight;
  box.scrollTop = Math.min(Math.max(box.scrollTop, least), place.top - margin);
}
