import { readFileSync } from "node:fs";
import { parse } from "smol-toml";

/** A bundled scenario, as the object that its file holds. */
export function example(name) {
  return parse(readFileSync(new URL(`../../examples/${name}.toml`, import.meta.url), "utf8"));
}
