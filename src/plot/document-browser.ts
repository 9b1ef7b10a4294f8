/** The document in which figures are built. */
export function figureDocument(): Document {
  return document;
}
