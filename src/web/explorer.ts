import { messageOf } from "../errors.js";
import { rangeOf, widened } from "../plot/axis.js";
import { dimensionOf, fieldMap, positionAxis } from "../plot/field-maps.js";
import type { Html } from "../plot/html.js";
import { figureGrid, notice } from "../plot/layout.js";
import { around, lineChart } from "../plot/line-chart.js";
import { formatTime, measureOf, titleOf } from "../plot/measures.js";
import { formatParameter } from "../plot/readings.js";
import type { FieldSet } from "../study/result.js";
import type { StudyResult } from "../study/study-result.js";
import { scenarioSpace } from "../plan/parameters.js";
import type { ParameterGroup } from "../uq/sampling/parameter-space.js";
import { create, fill } from "./dom.js";
import type { Engine } from "./engine.js";

const NOTCHES = 100;

function answerFigure(study: StudyResult, answer: FieldSet, field: string): Html {
  const last = study.times.length - 1;
  const title = `${titleOf(field)}, ${formatTime(study.times[last], study.scales)}`;
  const [values, mean, std] = [answer, study.mean, study.std].map((fields) => fields[field][last]);
  // Room for most answers, so that the scale stays still while a slider moves.
  const { lower, upper } = around(
    mean,
    std.map((spread) => 2.5 * spread),
  );
  const range = rangeOf([lower, upper, values]);
  if (dimensionOf(study) > 1) return fieldMap(study, { title, field, values, range });
  const { x } = study.axes;
  return lineChart({
    title,
    x: positionAxis(study),
    y: { ...measureOf(field, study.scales), range: widened(range, 0.03) },
    lines: [{ label: "surrogate", x, y: values, colour: 1 }],
    bands: [{ label: "mean ± spread", x, ...around(mean, std) }],
  });
}

/** A slider over a number's quantiles, or over draws of a random field. It writes to `unit`. */
function parameterSlider(
  group: ParameterGroup,
  isField: boolean,
  unit: Float64Array,
): HTMLInputElement {
  const slider = create("input", { type: "range", id: `parameter-${group.name}` });
  Object.assign(slider, isField ? { min: 0, value: 0 } : { min: 1, value: NOTCHES / 2 });
  slider.max = String(NOTCHES - 1);
  slider.addEventListener("input", () => {
    const notch = slider.valueAsNumber;
    if (!isField) unit[group.offset] = notch / NOTCHES;
    else unit.set(fieldDraw(notch, group.size), group.offset);
  });
  return slider;
}

/** Points of a Kronecker sequence, strictly inside the unit cube. Draw 0 is the field of zeros. */
function fieldDraw(draw: number, terms: number): number[] {
  return Array.from({ length: terms }, (_, term) => {
    const place = (0.5 + draw * Math.sqrt(4 * term + 2)) % 1;
    return 0.001 + 0.998 * place;
  });
}

/** A slider for each parameter, and the surrogate's answer at the point that they choose. */
export function surrogateExplorer(study: StudyResult, engine: Engine): HTMLElement {
  const { uncertain } = study.scenario;
  const space = scenarioSpace(study.scenario);
  const unit = new Float64Array(space.dimension).fill(0.5);
  const fields = ["density", dimensionOf(study) === 1 ? "velocity" : [], "potential"].flat();
  const figures = create("div", { id: "surrogate-figures" });
  const controls = space.groups.map((group) => ({
    name: group.name,
    slider: parameterSlider(group, uncertain[group.name].distribution === "gaussianField", unit),
    reading: create("span", { className: "reading" }),
  }));

  const update = latestOnly(async () => {
    const point = space.at(unit);
    for (const { name, slider, reading } of controls) {
      const value = point[name];
      const text =
        typeof value === "number"
          ? formatParameter(value, name, study.scenario)
          : `draw ${slider.value}`;
      reading.textContent = slider.ariaValueText = text;
    }
    try {
      const answer = await engine.call("predict", point);
      fill(figures, figureGrid(fields.map((field) => answerFigure(study, answer, field))));
    } catch (error) {
      fill(figures, notice("poor", "No answer here.", messageOf(error)));
    }
  });
  const rows = controls.map(({ name, slider, reading }) => {
    const label = create("label", { htmlFor: slider.id }, name);
    return create("div", { className: "slider" }, label, slider, reading);
  });
  const sliders = create("div", { className: "sliders", oninput: update }, ...rows);
  update();
  return create("section", {}, create("h2", {}, "Ask the surrogate"), sliders, figures);
}

/** Runs `work` on each call, except that calls made while it runs count as one. */
function latestOnly(work: () => Promise<void>): () => void {
  let last = Promise.resolve();
  let queued = false;
  return () => {
    if (queued) return;
    queued = true;
    last = last.then(() => {
      queued = false;
      return work();
    });
  };
}
