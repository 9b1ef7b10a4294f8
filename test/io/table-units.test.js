import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readScenario } from "../../src/io/read-scenario.js";
import { parseScenario } from "../../src/plan/parse.js";
import { profileWarnings } from "../../src/scenario/profiles.js";
import { profileFromTable } from "../../src/scenario/table/profile.js";
import { ScenarioSource } from "../../src/web/source.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";

const plasma = { electronTemperature: 3, density: 1e16, ionMass: 39.948, length: 0.01 };
/** Of argon at 3 eV, in m/s: 9822.69 times the root of 3 / 39.948. */
const SOUND_SPEED = 2691.806;
const SCENARIO = { endTime: 0.01, domain: { length: 1, cells: 32 }, ions: [{ density: "n" }] };

/** A table of two rows, for a plasma in which `end` is the box's end. */
function read(header, end, value, source = {}, options = { plasma }) {
  const gap = header.includes(",") && !header.includes("#") ? "," : " ";
  const text = `${header}\n0${gap}${value}\n${end}${gap}${value}\n`;
  return profileFromTable("n", Buffer.from(text), { file: "t.csv", ...source }, 1, options);
}

test("lengths in a header are converted, however they are written", () => {
  const ends = {
    "x (mm),n": 10,
    "x [cm],n": 1,
    "x(m),n": 0.01,
    "X (MM),N": 10,
    "x_mm,n": 10,
    "x_m,n": 0.01,
    "x/mm,n": 10,
    "x-mm,n": 10,
    "x (mm) of the probe,n": 10,
    "x_mm Measured signal": 10,
    "# x n\n# (smoothed)": 1,
    "x / µm,n": 1e4,
    "x in mm,n": 10,
    "x (in mm),n": 10,
    "x..mm.,n": 10,
    "Position (microns),n": 1e4,
    "z ($\\mu$m),n": 1e4,
    "x (10^-3 m),n": 10,
    "x (100 um),n": 100,
    "x (10 um),n": 1000,
    "x,n\nmm,": 10,
    "x,n\n\\g(m)m,a.u.": 1e4,
    "x n\n[mm] [-]": 10,
    "# x n\n# units: mm, 1": 10,
    "# x, mm; n": 10,
    "# The scan of May, x in mm from the wall\n# x n": 10,
    "% Length unit:   mm\n% X   n": 10,
    "% Length unit,mm\n% X,n": 10,
    "mm,1": 10,
    "x,n": 1,
    "x/L,n": 1,
    "x (normalised),n(x)": 1,
    "# x (mm): 12\n# x n": 1,
  };
  for (const [header, end] of Object.entries(ends)) {
    assert.equal(read(header, end, 2), { x: [0, 1], value: [2, 2] }, header);
  }
});

test("densities, temperatures, speeds and potentials take the plasma's scales", () => {
  const ofOne = {
    "n (m^-3)": 1e16,
    "n (1/m^3) @ t=1E-6": 1e16,
    "n [m-3]": 1e16,
    "n (m**-3)": 1e16,
    "n (cm⁻³)": 1e10,
    "n (/cc)": 1e10,
    "n (per cm3)": 1e10,
    n_cm3: 1e10,
    "n (1e15 m^-3)": 10,
    "n (10^15 m^-3)": 10,
    "n (×10¹⁵ m⁻³)": 10,
    "n (2x10^15/m^3)": 5,
    "n ($10^{9}$ cm$^{-3}$)": 10,
    "n / 1e15 m^-3": 10,
    "n / (10^15 m^-3)": 10,
    "T (eV)": 3,
    "T (meV)": 3000,
    T_keV: 0.003,
    "T (K)": 3 * 11604.518,
    "u (m/s)": SOUND_SPEED,
    "u (km s-1)": SOUND_SPEED / 1000,
    u_m_s: SOUND_SPEED,
    "u [cm/µs]": SOUND_SPEED / 1e4,
    "phi (V)": 3,
    "n (a.u.)": 1,
    "n (measured)": 1,
    n_m: 1,
    n_K: 1,
    v_s: 1,
  };
  for (const [label, value] of Object.entries(ofOne)) {
    const found = read(`x,${label}`, 1, value).value[0];
    assert.ok(Math.abs(found - 1) < 1e-6, `${label} gives ${found}`);
  }
});

test("units follow their columns past row names", () => {
  for (const text of [
    '"x" "n"\n"mm" "cm^-3"\n"1" 0 2e10\n"2" 10 2e10',
    ",x,n\nunit,mm,cm^-3\n0,0,2e10\n1,10,2e10",
    "n\tTe\tx\ncm\\+(-3)\t\tmm\nprobe 1\t\t\n2e10\t3\t0\n2e10\t3\t10",
  ]) {
    const profile = profileFromTable("n", Buffer.from(text), { file: "t" }, 1, { plasma });
    assert.equal(profile, { x: [0, 1], value: [2, 2] }, text);
  }
});

test("xUnit and valueUnit replace the header's units, which mean nothing without a plasma", () => {
  const header = "x (mm),n (cm^-3)";
  assert.equal(read(header, 5, 8, { xUnit: 5, valueUnit: 4 }), { x: [0, 1], value: [2, 2] });
  assert.equal(read(header, 1, 2e10, { xUnit: 1 }), { x: [0, 1], value: [2, 2] });
  assert.equal(read(header, 1, 8, {}, {}), { x: [0, 1], value: [8, 8] });
  assert.equal(read("x (ell),n", 2, 8, { xUnit: 2 }).x, [0, 1]);
});

test("a doubtful unit is refused with its line and the key to set", async () => {
  for (const [header, message] of [
    ["x (ell),n", /line 1: the unit "ell" of column 1 "x \(ell\)" is unknown.*xUnit/],
    ["x,n\nell,m^-3", /line 2: the unit "ell"/],
    ["x (Mm),n", /"Mm" .* is unknown/],
    ["x (us),n", /is not a length/],
    ["x,n (m^-2 s^-1)", /is unknown.*valueUnit/],
    ["x,n (Cm^ 3)", /is unknown.*valueUnit/],
    ["x,n (1e15)", /is unknown.*valueUnit/],
    ["x,n x 1e15 (m^-3)", /is unknown.*valueUnit/],
    ["x,T (°C)", /is unknown.*valueUnit/],
    ["x (mm),n\ncm,1", /line 2: .*contradicts "mm" on line 1/],
    ["x n\nmm", /line 2: it is unclear which column each unit belongs to/],
  ]) {
    await refuses(() => read(header, 1, 1), message);
  }
});

test("files and the page convert alike, and say what they read", async () => {
  const text = JSON.stringify({ ...SCENARIO, plasma, profiles: { n: { file: "t.csv" } } });
  const table = ",x_mm,n\n0,0,1\n1,5,2\n2,10,1\n";
  const path = join(scratchFolder({ "s.json": text, "t.csv": table }), "s.json");
  const notices = [];
  const { profiles } = await readScenario(path, [], { onNotice: (one) => notices.push(one) });
  assert.equal(profiles.n, { x: [0, 0.5, 1], value: [1, 2, 1] });
  assert.equal(notices, [
    'profiles.n: t.csv, 3 rows\n  x: column 2 "x_mm", in mm, divided by 10\n  value: column 3 "n", as written',
  ]);
  const source = new ScenarioSource();
  source.addTable("t.csv", Buffer.from(table));
  source.parse(text);
  assert.equal(source.parse(text).profiles, profiles);
  assert.equal(source.notices, notices);
  assert.equal(
    source.parse(text.replace('"length":0.01', '"length":0.005')).profiles.n.x,
    [0, 1, 2],
  );
});

const inline = (x, value = Array.from(x, () => 1)) =>
  parseScenario({ ...SCENARIO, epsilon: 0.01, profiles: { n: { x, value } } });

test("a profile that lies largely outside the box is warned of, a point past each end is not", () => {
  const [{ code, message }] = profileWarnings(inline([0, 0.5, 1, 5, 10]));
  assert.is(code, "profile-outside");
  assert.match(message, /^90% of profiles\.n, whose x runs from 0 to 10, lies outside .*xUnit/);
  assert.match(profileWarnings(inline([-1, -0.5, 0, 0.5, 1]))[0].message, /^50%/);
  assert.match(profileWarnings(inline([0, 5]))[0].message, /^80%/);
  for (const x of [
    [0, 1],
    [0.25, 0.75],
    [-0.25, 0.25, 0.75, 1.25],
    [0, 0.5, 1, 1.1, 1.2],
  ]) {
    assert.equal(profileWarnings(inline(x)), []);
  }
});

test("typed arrays serve as inline profiles, and are copied", async () => {
  const x = Float64Array.of(0.5, 0);
  assert.equal(inline(x, Int32Array.of(2, 1)).profiles.n, { x: [0, 0.5], value: [1, 2] });
  assert.equal(x, Float64Array.of(0.5, 0));
  await refuses(() => inline(x, Float32Array.of(1, NaN)), /profiles\.n\.value\[1\] is NaN/);
  await refuses(() => inline(x, BigInt64Array.of(1n, 2n)), /profiles\.n\.value\[0\]/);
  await refuses(() => inline(new Uint8Array(2_000_001), x), /more than the limit/);
});

test.run();
