// A picture on the page as an SVG file that stands alone: light, whole, and with its styles as attributes.

import type { Box } from "../../shared/pan-zoom/viewport";

export interface Standalone {
  readonly element: SVGSVGElement;
  readonly box: Box;
}

const namespace = "http://www.w3.org/2000/svg";

const inherited = [
  "fill",
  "fill-opacity",
  "fill-rule",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
  "paint-order",
  "font-family",
  "font-size",
  "font-style",
  "font-weight",
  "text-anchor",
  "visibility",
];
/** Those that are not inherited, with the value that needs no attribute. */
const own = { opacity: "1", "dominant-baseline": "auto", "vector-effect": "none" };
const pageOnly = /^(class|style|role|tabindex|aria-.*|data-.*)$/;

export function standalone(
  picture: SVGSVGElement,
  title: string,
  box = boxOf(picture),
): Standalone {
  const scheme = picture.style.colorScheme;
  picture.style.colorScheme = "light";
  // A colour in transition would still be the dark one.
  for (const animation of picture.getAnimations({ subtree: true })) {
    if (animation instanceof CSSTransition) animation.finish();
  }
  const element = copy(picture, new Map()) as SVGSVGElement;
  picture.style.colorScheme = scheme;

  const { x, y, width, height } = box;
  setAttributes(element, { viewBox: `${x} ${y} ${width} ${height}`, width, height });
  element.removeAttribute("opacity");
  // Some programs would drop the space at the end of a `<tspan>`.
  element.setAttributeNS("http://www.w3.org/XML/1998/namespace", "xml:space", "preserve");
  const name = document.createElementNS(namespace, "title");
  name.textContent = title;
  const paper = document.createElementNS(namespace, "rect");
  setAttributes(paper, { ...box, fill: "#fff", stroke: "none" });
  element.prepend(name, paper);
  return { element, box };
}

export function serialize({ element }: Standalone): string {
  const text = new XMLSerializer().serializeToString(element);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what XML cannot hold
  return `<?xml version="1.0" encoding="UTF-8"?>\n${text.replace(/[\0-\b\v\f\x0e-\x1f]/g, "")}\n`;
}

export function boxOf(picture: SVGSVGElement): Box {
  const given = picture.getAttribute("data-export-box") ?? picture.getAttribute("viewBox");
  const { clientWidth, clientHeight } = picture;
  const [x = 0, y = 0, width = clientWidth, height = clientHeight] =
    given?.split(/[ ,]+/).map(Number) ?? [];
  return { x, y, width, height };
}

function copy(source: Element, parentStyle: ReadonlyMap<string, string>): Element {
  const element = document.createElementNS(namespace, source.localName);
  for (const { name, value } of source.attributes) {
    const isView = name === "transform" && source.hasAttribute("data-export-unmoved");
    const isOptionId = name === "id" && source.hasAttribute("role");
    const isStyle = inherited.includes(name) || Object.hasOwn(own, name) || name === "xmlns";
    if (!(pageOnly.test(name) || isView || isOptionId || isStyle))
      element.setAttribute(name, value);
  }

  const computed = getComputedStyle(source);
  const style = new Map(inherited.map((name) => [name, portable(computed.getPropertyValue(name))]));
  for (const [name, value] of style) {
    if (value !== parentStyle.get(name)) element.setAttribute(name, value);
  }
  for (const [name, usual] of Object.entries(own)) {
    const value = computed.getPropertyValue(name);
    if (value !== usual) element.setAttribute(name, value);
  }

  for (const child of source.childNodes) {
    if (child instanceof Text) element.append(child.data);
    else if (child instanceof Element && isExported(child)) element.append(copy(child, style));
  }
  return element;
}

function isExported(element: Element): boolean {
  if (element.matches("[data-export-skip], foreignObject, script, style")) return false;
  return (
    element.matches("title, desc, defs, defs *") || getComputedStyle(element).display !== "none"
  );
}

/** Colours in the old notation, which every program reads, and references within the file. */
function portable(value: string): string {
  const mixed = /^color\(srgb (\S+) (\S+) ([^\s)]+)(?: \/ ([^\s)]+))?\)$/.exec(value);
  if (!mixed) return value.replace(/^url\("[^#]*(#[^"]*)"\)/, "url($1)");
  const channels = mixed.slice(1, 4).map((channel) => Math.round(255 * Number(channel)));
  return mixed[4] ? `rgba(${channels.join(", ")}, ${mixed[4]})` : `rgb(${channels.join(", ")})`;
}

function setAttributes(element: Element, attributes: Record<string, string | number>): void {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}
