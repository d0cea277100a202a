import { useSignal } from "@preact/signals";
import { Check, Copy, ExternalLink, Link } from "lucide-preact";
import type { JSX } from "preact";
import { Button, formatCount, Message, Notice, Popover } from "../base/ui";
import type { LinkView } from "../generated/cutoff";
import { currentView } from "../state/documents/view";
import { useJob } from "../state/hooks";
import { text } from "../state/store";
import { callJob } from "../workers/call";

/** Past this many characters, some chat and mail programs cut a link. */
const longLink = 2000;

function addressOf(fragment: string): string {
  return `${location.origin}${location.pathname}#${fragment}`;
}

/** Safari lets a page write to the clipboard only during the click, so it is handed the promise. */
async function copy(content: Promise<string>): Promise<boolean> {
  try {
    const blob = content.then((ready) => new Blob([ready], { type: "text/plain" }));
    blob.catch(() => {});
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
    return true;
  } catch {
    return false;
  }
}

interface Shared {
  address: string;
  embedCode: string;
}

async function share(content: string, view: LinkView): Promise<Shared> {
  const address = addressOf(await callJob("encodeLink", { text: content, view }));
  const frame = document.createElement("iframe");
  Object.assign(frame, { src: `${address}&embed=1`, title: "Cutoff", width: "960", height: "600" });
  return { address, embedCode: frame.outerHTML };
}

export function Share(): JSX.Element {
  const shared = useSignal<Shared | Error | null>(null);
  const copied = useSignal<keyof Shared | "nothing" | null>(null);

  const copyPart = async (part: keyof Shared, source: Promise<Shared>): Promise<void> => {
    copied.value = (await copy(source.then((parts) => parts[part]))) ? part : "nothing";
  };
  const onClick = (): void => {
    shared.value = copied.value = null;
    const made = share(text.value, currentView());
    made.then(
      (parts) => (shared.value = parts),
      (error: Error) => (shared.value = error),
    );
    void copyPart("address", made);
  };

  const field = (parts: Shared, part: keyof Shared, label: string): JSX.Element => (
    <div class="share-field">
      <label for={`share-${part}`}>{label}</label>
      <input
        id={`share-${part}`}
        class="input"
        type="text"
        readOnly
        value={parts[part]}
        onFocus={(event) => event.currentTarget.select()}
      />
      <Button
        icon={copied.value === part ? Check : Copy}
        aria-describedby={`share-${part}`}
        onClick={() => copyPart(part, Promise.resolve(parts))}
      >
        {copied.value === part ? "Copied" : "Copy"}
      </Button>
    </div>
  );

  const label = <span class="button-label">Share</span>;
  const parts = shared.value;
  return (
    <Popover
      label="Share"
      button={{
        variant: "primary",
        icon: Link,
        popovertargetaction: "show",
        onClick,
        children: label,
      }}
    >
      <div class="share stack">
        <p aria-live="polite">
          <b>{copied.value === "address" ? "The link is copied." : "A link to this page."}</b>{" "}
          {copied.value === "nothing" && !(parts instanceof Error)
            ? "The browser keeps the clipboard closed: select the link and copy it."
            : "It holds the text and the view. Nothing is sent to a server."}
        </p>
        {parts instanceof Error && (
          <Notice tone="bad" role="alert">
            <Message text={parts.message} />
          </Notice>
        )}
        {parts && !(parts instanceof Error) && (
          <>
            {field(parts, "address", "Link")}
            {field(parts, "embedCode", "Embed")}
            {parts.address.length > longLink && (
              <Notice tone="warn">
                It has {formatCount(parts.address.length)} characters, and some programs cut so long
                a link. A saved file is safer.
              </Notice>
            )}
          </>
        )}
      </div>
    </Popover>
  );
}

/** From an embedded page to the whole one, with the same text and view. */
export function OpenInCutoff(): JSX.Element {
  const { value } = useJob("encodeLink", { text: text.value, view: currentView() });
  return (
    <a
      class="button button-quiet"
      href={addressOf(value ?? "")}
      target="_blank"
      rel="noopener"
      aria-label="Open in Cutoff"
    >
      <ExternalLink aria-hidden="true" />
      <span class="button-label">Open in Cutoff</span>
    </a>
  );
}
