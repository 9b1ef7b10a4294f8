import { INK, SERIES_COLOURS } from "./palette.js";

/** The style sheet of reports, on which the browser page builds. */
export const STYLES = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --ink: ${INK}; --muted: #576273; --rule: #d9dee6;
  --good: #1a7f4b; --fair: #9a6200; --poor: #c2312b;
  ${SERIES_COLOURS.map((colour, i) => `--series-${i}: ${colour};`).join(" ")}
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #11151b; --card: #1a2029; --ink: #e5e9ef; --muted: #9ca8b8; --rule: #313a47;
    --good: #55c98c; --fair: #e7b24b; --poor: #ff8a80;
    --series-0: #6aaeff; --series-1: #ff9e57; --series-2: #4fd0a5; --series-3: #ee8ad6;
    --series-4: #e3ca55; --series-5: #ab9bff; --series-6: #5cd2ea; --series-7: #a3adbb;
  }
}
* { box-sizing: border-box; }
body {
  margin: 0; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, sans-serif;
}
.report { max-width: 1240px; margin: 0 auto; padding: 28px clamp(12px, 3vw, 32px) 56px; }
h1 { margin: 0 0 16px; font-size: 1.7rem; line-height: 1.2; }
h2 { margin: 32px 0 8px; font-size: 1.15rem; }
h3 { margin: 20px 0 8px; font-size: 1rem; }
h1, h2, h3, p, dd, figcaption, .legend { overflow-wrap: anywhere; }
p { margin: 8px 0; max-width: 90ch; color: var(--muted); }
a, summary { color: var(--series-0); }
summary { margin: 10px 0; cursor: pointer; }
.kicker { margin: 0 0 4px; font-size: 0.85rem; }
figure, pre, .table, .facts, .notice {
  background: var(--card); border: 1px solid var(--rule); border-radius: 8px;
}
.notice { max-width: none; padding: 10px 14px; color: var(--ink); border-left: 4px solid var(--level); }
.notice strong { color: var(--level); }
.good { --level: var(--good); } .fair { --level: var(--fair); } .poor { --level: var(--poor); }
.facts { display: flex; flex-wrap: wrap; gap: 8px 32px; margin: 12px 0; padding: 10px 16px; }
.facts dt { color: var(--muted); font-size: 0.8rem; }
.facts dd { margin: 0; font-weight: 600; font-variant-numeric: tabular-nums; }
.figures {
  display: grid; gap: 12px; margin: 12px 0;
  grid-template-columns: repeat(auto-fill, minmax(min(100%, 340px), 1fr));
}
figure { margin: 0; padding: 10px 12px; min-width: 0; break-inside: avoid; }
figcaption { font-size: 0.9rem; font-weight: 600; }
.save { float: right; display: flex; margin: -2px -6px 0 6px; }
.save button {
  min-height: 24px; padding: 0 6px; color: var(--muted); background: none; cursor: pointer;
  font: inherit; font-size: 0.7rem; border: 1px solid transparent; border-radius: 4px;
}
.save button:hover { color: var(--series-0); border-color: var(--series-0); }
@media print, (scripting: none) { .save { display: none; } }
.chart { clear: both; display: block; width: 100%; height: auto; overflow: visible; font: 13px system-ui, sans-serif; }
.chart text { white-space: pre; }
.legend {
  display: flex; flex-wrap: wrap; gap: 0 14px; margin: 4px 0 0; padding: 0;
  list-style: none; color: var(--muted); font-size: 0.8rem;
}
.legend svg { margin-right: 5px; }
.table { width: fit-content; max-width: 100%; margin: 12px 0; overflow-x: auto; }
.figures .table { margin: 0; align-self: start; }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 12px; text-align: right; white-space: nowrap; }
th:first-child { text-align: left; }
thead th { color: var(--muted); font-weight: 500; white-space: normal; vertical-align: bottom; }
tbody tr { border-top: 1px solid var(--rule); }
tbody th { font-weight: 500; }
pre, code { font: 13px/1.5 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; }
pre { margin: 12px 0; padding: 12px 16px; overflow-x: auto; }
`;
