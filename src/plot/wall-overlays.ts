// The time averages of several runs, and the ions that reach their walls, in common figures.
import type { WallIons } from "../run/averages/means.js";
import type { Side } from "../scenario/laboratory-types.js";
import { averageProfiles } from "../study/compare.js";
import type { Result } from "../study/result-json.js";
import type { Content } from "./html.js";
import { figureGrid, section } from "./layout.js";
import { type Measure, measureOf, wallMeasure } from "./measures.js";
import {
  commonMembers,
  type Members,
  type Overlay,
  overlayChart,
  profileFigures,
} from "./overlays.js";
import { shownSides } from "./reading-table.js";

export function averagesSection(given: Members): Content {
  const members = commonMembers(given);
  const profiles = members.map(({ result }) => averageProfiles(result));
  return (
    profiles.some(Boolean) &&
    section("Time averages", profileFigures(members, profiles, ", averaged"))
  );
}

/** The flux in a unit of energy or angle. Its own unit has no SI prefix that could differ between results. */
function spectrumMeasure(over: "energy" | "angle", { scales }: Result): Measure {
  const { unit, factor } = measureOf("ionFlux", scales);
  if (over === "angle") return { label: "flux per degree", unit, factor };
  const perEnergy = scales ? `${unit} eV⁻¹` : `${unit}/Tₑ`;
  return { label: "flux per energy", unit: perEnergy, factor: factor / (scales?.temperature ?? 1) };
}

function distributionOverlay(side: Side, over: "energy" | "angle", species?: string): Overlay {
  const ionsOf = (result: Result): WallIons | undefined => {
    const wall = result.kind === "run" ? result.walls?.[side] : undefined;
    return species === undefined ? wall : new Map(Object.entries(wall?.species ?? {})).get(species);
  };
  return {
    title: `${over === "energy" ? "Energy" : "Angle"} of ${species ?? "ions"} at ${side}`,
    x: ({ scales }) => wallMeasure(over, scales),
    y: (result) => spectrumMeasure(over, result),
    curve(result) {
      const ions = ionsOf(result);
      if (!ions || ions.distribution[over].length < 2 || !(ions.ionFlux > 0)) return undefined;
      const { angle, flux, [over]: x } = ions.distribution;
      const y = new Float64Array(x.length);
      flux.forEach((value, bin) => {
        y[over === "energy" ? Math.floor(bin / angle.length) : bin % angle.length] +=
          value / (x[1] - x[0]);
      });
      return { x, y };
    },
  };
}

export function wallsSection(given: Members): Content {
  const members = commonMembers(given);
  const sides = new Set(members.flatMap(({ result }) => shownSides(result)));
  const species = new Set(
    members.flatMap(({ result }) => Object.keys(result.scenario.species ?? {})),
  );
  const overlays = [...sides].flatMap((side) => [
    distributionOverlay(side, "energy"),
    distributionOverlay(side, "angle"),
    ...(species.size > 1 ? [...species] : []).map((name) =>
      distributionOverlay(side, "energy", name),
    ),
  ]);
  const charts = overlays.flatMap((overlay) => overlayChart(members, overlay) ?? []);
  return charts.length > 0 && section("Ions at the walls", figureGrid(charts));
}
