/** The steps to a value: names in tables, and indices in arrays. */
export type KeyPath = (string | number)[];

/** Told of each key and array entry, with its offset in the text. */
export type KeyVisitor = (path: KeyPath, offset: number) => void;

/** `ions[0].density` as `["ions", 0, "density"]`. */
export function splitKey(key: string): KeyPath {
  const steps = key.matchAll(/\[(\d+)\]|[^.[\]]+/g);
  return Array.from(steps, ([name, index]) => (index === undefined ? name : Number(index)));
}

export function joinKey(path: KeyPath): string {
  const steps = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`));
  return steps.join("").replace(/^\./, "");
}

export function startsWithPath(path: KeyPath, prefix: KeyPath): boolean {
  return prefix.every((step, depth) => step === path[depth]);
}

export function valueAt(root: unknown, path: PropertyKey[]): unknown {
  return path.reduce((value, key) => (value as Record<PropertyKey, unknown>)?.[key], root);
}
