/** Markup that is safe to put in a page. Plain strings never are: `html` escapes them. */
export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

/** What a template may hold. `undefined` and `false` stand for nothing. */
export type Content = Html | string | number | undefined | false | Content[];

function escapeText(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function markupOf(content: Content): string {
  if (content === undefined || content === false) return "";
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join("");
  return escapeText(String(content));
}

/** A template whose values stay text, in elements and in quoted attributes, unless they are Html. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.map((part, i) => part + markupOf(values[i])).join(""));
}
