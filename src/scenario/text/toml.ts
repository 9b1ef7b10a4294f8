import { parse, TomlError } from "smol-toml";
import { joinKey, type KeyPath, type KeyVisitor } from "./key-path.js";
import { hintAt, MAX_DEPTH, syntaxError } from "./syntax.js";

export function parseToml(text: string): unknown {
  try {
    return parse(text, { maxDepth: MAX_DEPTH, integersAsBigInt: "asNeeded" });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const { line, column, message } = error;
    const problem = message.split("\n")[0].replace("Invalid TOML document: ", "");
    const hint = problem.includes("redefine") ? "" : hintAt(text, line, column);
    throw syntaxError(line, column, `this is not valid TOML (${problem}).${hint}`);
  }
}

const STRINGS = /"""(?:\\[^]|[^\\])*?"{3,5}|'''[^]*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'/;
const TOKEN = new RegExp(`#.*|${STRINGS.source}|[[\\]{}=,.\\n]|[^\\s[\\]{}=,.#"']+`, "g");

/** Walks valid TOML for the places of its keys, which the parser does not report. */
class KeyScanner {
  private readonly tokens: Iterator<RegExpExecArray, undefined>;
  private readonly visitor: KeyVisitor;
  /** The index of the latest entry of each array of tables. */
  private readonly latest = new Map<string, number>();
  /** Empty at the end of the text. */
  private token = "";
  private offset = 0;

  constructor(text: string, visitor: KeyVisitor) {
    this.tokens = text.matchAll(TOKEN);
    this.visitor = visitor;
  }

  scan(): void {
    let table: KeyPath = [];
    for (this.advance(); this.token !== ""; this.advance()) {
      if (this.token === "[") table = this.heading();
      else if (this.token !== "\n" && this.token !== "]") this.pair(table);
    }
  }

  private advance(): void {
    const match = this.tokens.next().value;
    this.token = match?.[0] ?? "";
    this.offset = match?.index ?? 0;
    if (this.token.startsWith("#")) this.advance();
  }

  private at(...tokens: string[]): boolean {
    return this.token === "" || tokens.includes(this.token);
  }

  private names(): string[] {
    const names: string[] = [];
    for (; !this.at("=", "]"); this.advance()) {
      if (this.token !== ".") names.push(this.token.replace(/^["']|["']$/g, ""));
    }
    return names;
  }

  private heading(): KeyPath {
    this.advance();
    const isArray = this.token === "[";
    if (isArray) this.advance();
    const path: KeyPath = [];
    const names = this.names();
    names.forEach((name, depth) => {
      path.push(name);
      const key = joinKey(path);
      if (isArray && depth === names.length - 1) {
        this.latest.set(key, (this.latest.get(key) ?? -1) + 1);
      }
      const index = this.latest.get(key);
      if (index !== undefined) path.push(index);
    });
    this.visitor(path, this.offset);
    return path;
  }

  private pair(table: KeyPath): void {
    const path = [...table, ...this.names()];
    this.visitor(path, this.offset);
    this.advance();
    this.value(path);
  }

  private value(path: KeyPath): void {
    const opener = this.token;
    if (opener !== "[" && opener !== "{") {
      while (!this.at(",", "]", "}", "\n")) this.advance();
      return;
    }
    this.advance();
    for (let index = 0; !this.at("]", "}");) {
      if (this.at(",", "\n")) this.advance();
      else if (opener === "{") this.pair(path);
      else this.entry([...path, index++]);
    }
    this.advance();
  }

  private entry(path: KeyPath): void {
    this.visitor(path, this.offset);
    this.value(path);
  }
}

export function visitTomlKeys(text: string, visitor: KeyVisitor): void {
  new KeyScanner(text, visitor).scan();
}
