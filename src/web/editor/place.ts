// Where the cursor stands in a scenario's keys. The text is being typed, so it need not parse.

export interface Place {
  /** The names of the tables around the cursor, and of its key if it is in a value. */
  path: string[];
  kind: "heading" | "key" | "value" | "comment";
  /** The values written so far in the table that holds the key, by key. */
  given: Map<string, string>;
  /** The word or the open string that the cursor ends. */
  typed: string;
  isJson: boolean;
}

interface Level {
  path: string[];
  given: Map<string, string>;
  isList: boolean;
}

/** A string may be left open, and then ends with its line. */
const TOKEN =
  /#.*|\/\/.*|"""[^]*?(?:"""|$)|'{3}[^]*?(?:'{3}|$)|"(?:\\.|[^"\\\n])*"?|'[^'\n]*'?|[[\]{}=:,.\n]|[^\s[\]{}=:,.#"']+/g;

function unquoted(token: string): string {
  return token.replace(/^["']+|["']+$/g, "");
}

class Scanner {
  /** The keys under each table at the top, such as the names of the constants. */
  readonly names = new Map<string, Set<string>>();
  private readonly isJson: boolean;
  private levels: Level[] = [{ path: [], given: new Map(), isList: false }];
  private kind: Place["kind"];
  /** The parts of a dotted key or heading. */
  private keys: string[] = [];

  constructor(text: string) {
    this.isJson = /^\s*[{/]/.test(text);
    this.kind = this.isJson ? "value" : "key";
  }

  private get level(): Level {
    return this.levels[this.levels.length - 1];
  }

  place(typed: string): Place {
    const { level, isJson } = this;
    const kind = /^(#|\/\/)/.test(typed) ? "comment" : this.kind;
    return { path: this.path(), kind, given: level.given, typed, isJson };
  }

  take(token: string): void {
    const isTop = this.levels.length === 1;
    if (/^(#|\/\/)/.test(token)) return;
    if (token === "\n") {
      if (isTop && !this.isJson) this.nextEntry();
    } else if (token === "[" && isTop && this.kind !== "value") this.kind = "heading";
    else if (token === "]" && this.kind === "heading") this.enterTable();
    else if (token === "[" || token === "{") this.enter(token === "[");
    else if (token === "]" || token === "}") this.leave();
    else if (token === ",") this.nextEntry();
    else if (token === "=" || token === ":") this.startValue();
    else if (token !== ".") this.word(unquoted(token));
  }

  private path(): string[] {
    return this.kind === "heading" ? this.keys : [...this.level.path, ...this.keys];
  }

  private noteName([table, name]: (string | undefined)[]): void {
    if (table && name)
      this.names.set(table, (this.names.get(table) ?? new Set<string>()).add(name));
  }

  private word(word: string): void {
    if (this.kind !== "value") this.keys.push(word);
    else if (this.keys.length === 1) this.level.given.set(this.keys[0], word);
  }

  private startValue(): void {
    this.kind = "value";
    this.noteName(this.path());
    if (this.keys.length === 1) this.level.given.set(this.keys[0], "");
  }

  private enterTable(): void {
    this.noteName(this.keys);
    this.levels = [{ path: this.keys, given: new Map(), isList: false }];
    this.nextEntry();
  }

  private enter(isList: boolean): void {
    this.levels.push({ path: this.path(), given: new Map(), isList });
    this.nextEntry();
  }

  private leave(): void {
    if (this.levels.length > 1) this.levels.pop();
    this.keys = [];
    this.kind = "value";
  }

  private nextEntry(): void {
    this.keys = [];
    this.kind = this.level.isList ? "value" : "key";
  }
}

export function placeAt(text: string, offset: number): Place {
  const scanner = new Scanner(text);
  for (const { 0: token, index } of text.slice(0, offset).matchAll(TOKEN)) {
    const isWord = !/^[[\]{}=:,.\n]$/.test(token);
    if (isWord && index + token.length === offset) return scanner.place(token);
    scanner.take(token);
  }
  return scanner.place("");
}

/** The key whose name or value holds the cursor. */
export function keyAt(text: string, offset: number): Place {
  const rest = /^[\w$]*/.exec(text.slice(offset, offset + 100))?.[0] ?? "";
  const place = placeAt(text, offset + rest.length);
  const isName = place.kind === "key" || place.kind === "heading";
  return isName && place.typed ? { ...place, path: [...place.path, unquoted(place.typed)] } : place;
}

/** The names that a scenario gives under these tables. */
export function namesIn(text: string, ...tables: string[]): string[] {
  const scanner = new Scanner(text);
  for (const [token] of text.matchAll(TOKEN)) scanner.take(token);
  return tables.flatMap((table) => [...(scanner.names.get(table) ?? [])]);
}
