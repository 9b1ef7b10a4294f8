import { type Content, markupOf } from "../plot/html.js";

/** The element of index.html with this id, checked to be of the class expected. */
export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new Error(`the page has no ${type.name} with the id ${id}`);
}

/** Replaces what an element holds. Strings stay text. */
export function fill(element: Element, ...content: Content[]): void {
  element.innerHTML = markupOf(content);
}

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Draws a report part by part, letting the page answer its visitor in between. */
export async function drawParts(
  output: HTMLElement,
  parts: (() => Content)[],
  isStale: () => boolean,
  after: () => void = () => {},
): Promise<void> {
  fill(output);
  for (const part of parts) {
    if (isStale()) return;
    output.insertAdjacentHTML("beforeend", markupOf(part()));
    after();
    await new Promise((resolve) => setTimeout(resolve));
  }
}
