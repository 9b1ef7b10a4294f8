import { parseHTML } from "linkedom";

/** The document in which figures are built. Node has none of its own. */
export function figureDocument(): Document {
  return parseHTML("<!doctype html><html><body></body></html>").document;
}
