import type { Dataset, Group } from "h5wasm";

/** Numbers are stored as doubles, and text as ASCII of fixed length, as openPMD requires. */
export type Attributes = Record<string, string | string[] | number | number[]>;

/** h5wasm takes NumPy's "<f8" for single precision. */
export const DOUBLE = "<d";

export function setAttributes(node: Group | Dataset, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    const items = [value].flat();
    const shape = Array.isArray(value) ? [value.length] : [];
    if (typeof items[0] === "number") {
      node.create_attribute(name, Float64Array.from(items, Number), shape, DOUBLE);
    } else {
      const texts = items.map((item) => String(item).replace(/[^ -~]/gu, "?"));
      const length = Math.max(1, ...texts.map((text) => text.length));
      node.create_attribute(name, texts, shape, `A${length}`);
    }
  }
}

export function setUnsigned(node: Group | Dataset, name: string, value: number): void {
  node.create_attribute(name, Uint32Array.of(value), [], "<I");
}
