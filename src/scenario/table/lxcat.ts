// The blocks of a text file from LXCat. Each has lines of the form "KEY: text", then its rows between
// two lines of dashes. Those of ions have no keyword above them; their process ends in its type.
import { InputError, show } from "../../errors.js";
import type { Collision } from "../laboratory-types.js";
import { lineError } from "./rows.js";

export interface Block {
  /** By key in capitals, with the file's `DATABASE`. */
  header: Map<string, string>;
  line: number;
  rows: { line: number; text: string }[];
  /** Whether its closing dashes were found. */
  closed: boolean;
}

const HEADER_LINE = /^[\s"]*(DATABASE|SPECIES|PROCESS|PARAM\.?|COLUMNS|COMMENT)\s*:(.*)$/i;
const DASHES = /^[\s"']*[-–—−]{5,}[\s",;]*$/;
const TYPES: Record<Collision["kind"], { pattern: RegExp; name: string }> = {
  exchange: { pattern: /backscat|charge[- ]?(?:exchange|transfer)/i, name: "Backscat" },
  elastic: { pattern: /(?<!an)isotropic/i, name: "Isotropic" },
};

export function isLxcat(text: string): boolean {
  return /^[ \t"]*PROCESS[ \t]*:/im.test(text) && /^[ \t"']*[-–—−]{5}/m.test(text);
}

function blocksOf(text: string): Block[] {
  const blocks: Block[] = [];
  let database = "";
  let block: Block | undefined;
  let inRows = false;
  text.split("\n").forEach((row, index) => {
    const line = index + 1;
    const [, name = "", rest = ""] = HEADER_LINE.exec(row.slice(0, 1000)) ?? [];
    const [key, value] = [name.toUpperCase(), rest.replace(/[\s",;]+$/, "").trim()];
    if (key === "DATABASE") database = value;
    else if (key !== "") {
      if (!block || inRows || (key !== "COMMENT" && block.header.has(key))) {
        block = { header: new Map([["DATABASE", database]]), line, rows: [], closed: false };
        blocks.push(block);
        inRows = false;
      }
      block.header.set(key, `${block.header.get(key) ?? ""} ${value}`.trim());
    } else if (block && DASHES.test(row)) {
      block.closed = inRows;
      if (inRows) block = undefined;
      inRows = !inRows;
    } else if (inRows && /[^\s,;]/.test(row)) block?.rows.push({ line, text: row });
  });
  return blocks.filter(({ header }) => header.has("PROCESS"));
}

function isOfElectrons({ header }: Block): boolean {
  return (
    /^e-?\s*\//i.test(header.get("SPECIES") ?? "") || /^e-?\s+\+/i.test(header.get("PROCESS") ?? "")
  );
}

export function describeBlock({ header, line }: Block): string {
  const database = header.get("DATABASE");
  return `${show(header.get("PROCESS"))} (${database ? `${database}, ` : ""}line ${line})`;
}

/** The one block of ions that is of `kind`, among those with `process` in their header. */
export function chooseBlock(text: string, kind: Collision["kind"], process?: string): Block {
  const ofIons = blocksOf(text).filter((block) => !isOfElectrons(block));
  if (ofIons.length === 0) {
    throw new InputError(
      "it has no cross section of ions: on LXCat, choose ions as the projectile.",
    );
  }
  const plain = (words: string): string => words.toLowerCase().replace(/[\s^]/g, "");
  const named = ofIons.filter(({ header }) =>
    [...header.values()].some((value) => plain(value).includes(plain(process ?? ""))),
  );
  const isOf = (type: { pattern: RegExp }, { header }: Block): boolean =>
    type.pattern.test(header.get("PROCESS") ?? "");
  let found = named.filter((block) => isOf(TYPES[kind], block));
  // A process of another name counts when it is asked for, unless it is plainly the other kind.
  if (found.length === 0 && process !== undefined) {
    found = named.filter((block) => !Object.values(TYPES).some((type) => isOf(type, block)));
  }
  if (found.length === 1) {
    if (found[0].closed) return found[0];
    throw lineError(found[0].line, "this block has no closing line of dashes: is it cut short?");
  }
  const listed = (found.length > 1 ? found : ofIons).slice(0, 8).map(describeBlock).join(", ");
  const among = process === undefined ? "" : ` with ${show(process)}`;
  const problem =
    found.length > 1
      ? `${found.length} blocks${among} could be the ${kind}`
      : `no block${among} is of the type ${TYPES[kind].name}, which kind = "${kind}" needs`;
  throw new InputError(`${problem}. Choose with process = "part of its header" from ${listed}.`);
}
