// The time averages of several runs, and the ions that reach their walls, in common figures.
import type { Side } from "../scenario/laboratory-types.js";
import { averageProfiles } from "../study/compare.js";
import type { Result } from "../study/result-json.js";
import { marginalsOf } from "../study/window-outputs.js";
import type { Content } from "./html.js";
import { figureGrid, section } from "./layout.js";
import { wallMeasure } from "./measures.js";
import {
  commonMembers,
  type Members,
  type Overlay,
  overlayChart,
  profileFigures,
} from "./overlays.js";
import { shownSides } from "./reading-table.js";
import { perUnit, spectrumMeasure } from "./wall-readings.js";

export function averagesSection(given: Members): Content {
  const members = commonMembers(given);
  const profiles = members.map(({ result }) => averageProfiles(result));
  return (
    profiles.some(Boolean) &&
    section("Time averages", profileFigures(members, profiles, ", averaged"))
  );
}

/** The centres of the bins of energy or of angle, and the flux in each. Of a study, its mean. */
function fluxesOf(
  result: Result,
  side: Side,
  over: "energy" | "angle",
  species?: string,
): [Float64Array | undefined, Float64Array | undefined] {
  if (result.kind === "study") {
    const wall = species === undefined ? result.walls?.[side] : undefined;
    return [wall?.[over], wall?.mean[over === "energy" ? "fluxByEnergy" : "fluxByAngle"]];
  }
  const wall = result.walls?.[side];
  const ions =
    species === undefined ? wall : new Map(Object.entries(wall?.species ?? {})).get(species);
  if (!ions) return [undefined, undefined];
  const { fluxByEnergy, fluxByAngle } = marginalsOf(ions.distribution);
  return [ions.distribution[over], over === "energy" ? fluxByEnergy : fluxByAngle];
}

function distributionOverlay(side: Side, over: "energy" | "angle", species?: string): Overlay {
  return {
    title: `${over === "energy" ? "Energy" : "Angle"} of ${species ?? "ions"} at ${side}`,
    x: ({ scales }) => wallMeasure(over, scales),
    y: (result) => spectrumMeasure(over, result.scales),
    curve(result) {
      const [x, flux] = fluxesOf(result, side, over, species);
      if (!x || x.length < 2 || !flux?.some(Boolean)) return undefined;
      return { x, y: perUnit(flux, x) };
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
