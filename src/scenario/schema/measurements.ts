import * as z from "zod/mini";
import { MAX_MEASURED } from "../../math/measured.js";
import { LIMITS } from "../limits.js";
import { SIDES } from "../laboratory-types.js";
import {
  about,
  choice,
  either,
  flag,
  list,
  number,
  positive,
  table,
  text,
  whole,
} from "./forms.js";
import { column, tableFormat } from "./profile.js";

// What these measure depends on their neighbours, and a bare number on `valueUnit` and the like, so
// their units are converted when a measurement is checked.
const entry = either(number, text(500), 'use a finite number, or one with its unit, as in "5 cm".');
const entries = z.union([entry, list(entry, MAX_MEASURED, "numbers"), table({ column })], {
  error: "use a finite number or a list of them; with file, a column's name.",
});
const unit = either(text(64), positive, 'use a unit such as "mm", or a number to divide by.');

const measurement = z.partial(
  table({
    field: about("A field, a component of the electric field, or a diagnostic.", text(64)),
    time: about("One, or one for each value; by default endTime.", entries),
    average: about("Compare with the field's average over output.average.", flag),
    x: entries,
    y: entries,
    z: entries,
    wall: about("Compare with the flux of ions per unit energy at this end.", choice(...SIDES)),
    species: text(64),
    energy: entries,
    resolution: about("The standard deviation of the analyser's response in energy.", entry),
    quantity: about("The name of one of quantities.", text(64)),
    value: entries,
    sigma: about(
      'The standard deviation of each value\'s error, or a share such as "5%".',
      entries,
    ),
    arbitraryUnits: about("Scale the model by the factor that fits best.", flag),
    xUnit: unit,
    timeUnit: unit,
    energyUnit: unit,
    valueUnit: unit,
    file: about("A table, whose columns take the place of the lists.", text(4096)),
    ...tableFormat,
  }),
);

export const inference = {
  measurements: z.optional(
    about(
      "What ionwave fit infers the uncertain parameters from.",
      list(measurement, LIMITS.measurements, "measurements (in TOML, each under [[measurements]])"),
    ),
  ),
  fit: z.optional(
    about(
      "The effort of a fit.",
      z.partial(
        table({
          candidates: about("Low-fidelity runs over the prior.", whole(16, 1000)),
          maxRuns: about("The most high-fidelity runs.", whole(12, 500)),
          samples: about("Of the posterior.", whole(256, 200_000)),
        }),
      ),
    ),
  ),
};
