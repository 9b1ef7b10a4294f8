// A study from Node, with its report. Run it with: node script.mjs
import { writeFile } from "node:fs/promises";
import { quantify } from "ionwave";
import { renderReport } from "ionwave/plot";

const study = await quantify({
  title: "An ion wave of uncertain amplitude",
  epsilon: 0.01,
  endTime: 0.1,
  domain: { length: 1, cells: 100 },
  ions: [{ density: "1 + a*cos(2*pi*x)" }],
  uncertain: { a: { distribution: "uniform", min: 0.2, max: 0.4 } },
});

const [mean, spread] = [study.mean.density[0][0], study.std.density[0][0]];
console.log(`Density in the first cell: ${mean.toFixed(4)} ± ${spread.toFixed(4)}`);
console.log(study.verdict.message);
await writeFile("report.html", renderReport(study));
