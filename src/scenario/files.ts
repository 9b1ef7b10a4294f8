// The files that a scenario names. Whoever can fetch them puts their contents in their place.
import { isTable } from "../checks.js";
import { joinKey, type KeyPath } from "./text/key-path.js";
import type { ScenarioInput } from "./types.js";

export interface NamedFile {
  /** Of the table that has the key `file`. */
  path: KeyPath;
  key: string;
  file: string;
}

export function filesOf(input: ScenarioInput): NamedFile[] {
  const { profiles = {}, collisions = [], measurements = [] } = input;
  const entries: [KeyPath, unknown][] = [
    ...Object.entries(profiles).map(([name, entry]): [KeyPath, unknown] => [
      ["profiles", name],
      entry,
    ]),
    ...collisions.map(({ crossSection }, i): [KeyPath, unknown] => [
      ["collisions", i, "crossSection"],
      crossSection,
    ]),
    ...measurements.map((entry, i): [KeyPath, unknown] => [["measurements", i], entry]),
  ];
  return entries.flatMap(([path, entry]) =>
    isTable(entry) && typeof entry.file === "string"
      ? [{ path, key: joinKey(path), file: entry.file }]
      : [],
  );
}

/** A copy of `root` with `value` at `path`. What is not on that path is shared. */
export function withValue<T>(root: T, [step, ...rest]: KeyPath, value: unknown): T {
  const member: unknown =
    rest.length > 0 ? withValue(Reflect.get(root as object, step), rest, value) : value;
  return (Array.isArray(root) ? root.with(Number(step), member) : { ...root, [step]: member }) as T;
}
