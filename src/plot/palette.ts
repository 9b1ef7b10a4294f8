/** The colours of series on a light page, and in every saved figure. */
export const SERIES_COLOURS =
  "#1f66c1 #d95f0e #148a68 #b5409a #a58500 #6c55d1 #1295b3 #737d8c".split(" ");
export const INK = "#1b222c";
