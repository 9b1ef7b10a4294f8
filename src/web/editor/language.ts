// Colours and completion for a scenario. One tokenizer serves TOML and JSON.
import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import { tags } from "@lezer/highlight";
import { suggestionsAt } from "./advice.js";

interface State {
  /** The quotes of a string that runs over several lines, while it is open. */
  quotes?: string;
}

const KEY = /^("[^"]*"|[\p{L}\d_.$-]+)(?=\s*[=:])/u;
const HEADING = /^\s*\[\[?[\p{L}_][\p{L}\d_.-]*\]\]?/u;

function token(stream: StringStream, state: State): string | null {
  state.quotes ??= ['"'.repeat(3), "'".repeat(3)].find((quotes) => stream.match(quotes));
  if (state.quotes) {
    if (stream.skipTo(state.quotes) && stream.match(state.quotes)) state.quotes = undefined;
    else stream.skipToEnd();
    return "string";
  }
  if (stream.sol() && stream.match(HEADING)) return "heading";
  if (stream.match(/^(#|\/\/).*/)) return "comment";
  if (stream.match(KEY)) return "propertyName";
  if (stream.match(/^("(\\.|[^"\\])*"?|'[^']*'?)/)) return "string";
  if (stream.match(/^([+-]?\d[\d_.]*(e[+-]?\d+)?|true\b|false\b)/i)) return "number";
  if (!stream.eatWhile(/\w/)) stream.next();
  return null;
}

function complete({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  const { from, options } = suggestionsAt(state.doc.toString(), pos);
  // Unasked, a list opens only for a word that has been begun, and never for a number.
  if (!explicit && !/^\p{L}/u.test(state.sliceDoc(from, pos))) return null;
  return { from, options };
}

export const scenarioLanguage = [
  StreamLanguage.define<State>({
    startState: () => ({}),
    token,
    languageData: { commentTokens: { line: "#" }, autocomplete: complete },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, class: "token-comment" },
      { tag: tags.heading, class: "token-heading" },
      { tag: tags.string, class: "token-string" },
      { tag: tags.number, class: "token-number" },
    ]),
  ),
];
