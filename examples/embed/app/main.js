// A study on Web Workers, with progress and cancelling. Bundle it, then open index.html:
//   npx esbuild main.js --bundle --outfile=bundle.js
import { quantify } from "ionwave";

const scenario = {
  epsilon: 0.01,
  endTime: 0.1,
  domain: { length: 1, cells: 100 },
  ions: [{ density: "1 + a*cos(2*pi*x)" }],
  uncertain: { a: { distribution: "uniform", min: 0.2, max: 0.4 } },
};

const answer = document.querySelector("#answer");
const controller = new AbortController();
document.querySelector("button").addEventListener("click", () => controller.abort());

quantify(scenario, {
  signal: controller.signal,
  onProgress: ({ fraction }) => (document.querySelector("progress").value = fraction),
}).then(
  ({ mean, std }) => {
    const [value, spread] = [mean.density[0][0], std.density[0][0]];
    answer.textContent = `Density in the first cell: ${value.toFixed(4)} ± ${spread.toFixed(4)}`;
  },
  (error) => (answer.textContent = controller.signal.aborted ? "Cancelled." : error.message),
);
