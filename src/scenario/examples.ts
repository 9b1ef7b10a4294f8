import { examples } from "../../build/examples.js";
import { InputError, show } from "../errors.js";
import { suggest } from "../suggest.js";

/** A bundled scenario. */
export interface Example {
  name: string;
  title: string;
  description: string;
  /** The TOML file. */
  text: string;
}

export const EXAMPLES: Example[] = examples;

export function exampleNamed(name: string): Example {
  const example = EXAMPLES.find((candidate) => candidate.name === name);
  if (example) return example;
  const names = EXAMPLES.map((candidate) => candidate.name);
  throw new InputError(`There is no example ${show(name)}. ${suggest(name, names)}`);
}
