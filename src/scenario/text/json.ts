// The package's main entry is a UMD module, which bundlers cannot follow.
import { printParseErrorCode, visit } from "jsonc-parser/lib/esm/main.js";
import { show } from "../../errors.js";
import type { KeyVisitor } from "./key-path.js";
import { hintAt, MAX_DEPTH, positionOf, syntaxError, TOO_DEEP } from "./syntax.js";

const OPTIONS = { allowTrailingComma: true };

/** `CloseBraceExpected` as "close brace expected". */
function inWords(code: string): string {
  return code.replace(/(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase();
}

/** JSON, with comments and trailing commas allowed, and a repeated key refused. */
export function parseJson(text: string): unknown {
  const root: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [root];
  let key = "";
  const refuse = (offset: number, problem: string): never => {
    const { line, column } = positionOf(text, offset);
    throw syntaxError(line, column, problem);
  };
  const add = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else parent[key] = value;
  };
  const begin = (container: (typeof open)[number], offset: number): void => {
    add(container);
    if (open.push(container) > MAX_DEPTH + 1) refuse(offset, `${TOO_DEEP}.`);
  };
  const end = (): void => void open.pop();
  visit(
    text,
    {
      onObjectBegin: (offset) => begin(Object.create(null) as Record<string, unknown>, offset),
      onArrayBegin: (offset) => begin([], offset),
      onObjectEnd: end,
      onArrayEnd: end,
      onLiteralValue: add,
      onObjectProperty(name, offset) {
        if (name in open[open.length - 1])
          refuse(offset, `${show(name)} is given twice: keep one.`);
        key = name;
      },
      onError(code, offset) {
        const { line, column } = positionOf(text, offset);
        const problem = inWords(printParseErrorCode(code));
        refuse(offset, `this is not valid JSON (${problem}).${hintAt(text, line, column)}`);
      },
    },
    OPTIONS,
  );
  return root[0];
}

/** Visits the keys of valid JSON, and the tables in its arrays. */
export function visitJsonKeys(text: string, visitor: KeyVisitor): void {
  visit(
    text,
    {
      onObjectBegin: (offset, _length, _line, _column, path) => visitor(path(), offset),
      onObjectProperty: (name, offset, _length, _line, _column, path) =>
        visitor([...path(), name], offset),
    },
    OPTIONS,
  );
}
