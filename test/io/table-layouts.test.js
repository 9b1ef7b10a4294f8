import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readPoints } from "../../src/io/points.js";
import { profileFromTable } from "../../src/scenario/table/profile.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";

const X = [0, 0.5, 1, 1.5, 2];
const N = [1, 1.2, 1.4, 1.1, 1];
const T = [3, 3.1, 3.2, 3.3, 3];

/** Lines from a pattern with I and J for the row from 0 and from 1, and X, N and T for the columns. */
function rows(pattern, write = String) {
  const cell = (row) => (key) => ({ I: row, J: row + 1 })[key] ?? write({ X, N, T }[key][row]);
  return X.map((_, row) => `${pattern.replace(/[IJXNT]/g, cell(row))}\n`).join("");
}
const float = (number) => number.toFixed(1);
const savetxt = (number) => `${number.toFixed(18)}e+00`;
const fortran = (number) => `${(number / 10).toFixed(6)}D+01`;
const read = (text, source = {}) =>
  profileFromTable("density", Buffer.from(text), { file: "t.txt", ...source }, 2);

const COMSOL = `% Model:              discharge.mph
% Version:            COMSOL 6.1.0.252
% Dimension:          1
% Nodes:              5
% Description:        Electron density
% Length unit:        m
`;

/** Each is read without keys, and with the names that follow it, by default x and density. */
const LAYOUTS = {
  "NumPy, commas over spaces": [`# i, x, density\n${rows("I X N", savetxt)}`],
  "NumPy, bare commas over spaces": [`# Te,x,density\n${rows("T X N", savetxt)}`],
  "NumPy, spaces over commas": [`# Te x density\n${rows("T,X,N", savetxt)}`],
  "NumPy, spaces over tabs": [`# Te (eV) x (m) density\n${rows("T\tX\tN", savetxt)}`],
  "NumPy, tabs over spaces": [`# Electron temperature\tx\tdensity\n${rows("T X N")}`],
  "NumPy, no comment mark": [`Te x density\n${rows("T,X,N", savetxt)}`],
  "NumPy, several lines": [`# shot 12 of May\n# density, x\n# made by hand\n${rows("N X")}`],
  "NumPy, a list's repr": [`# ['Te', 'x', 'density']\n${rows("T X N")}`],
  "NumPy, names of two words": [`# x, Electron temperature, density\n${rows("X T N")}`],
  "NumPy, units below": [`# x Te density\n# mm eV m^-3\n${rows("X T N")}`],
  "pandas, an index": [`,x_mm,density\n${rows("I,X,N", float)}`, { x: "x_mm" }],
  "pandas, an index saved twice": [`,Unnamed: 0,z,ne\n${rows("I,I,X,N")}`, { value: "ne" }],
  "pandas, a named index": [`index,pos,ne\n${rows("I,X,N")}`, { value: "ne" }],
  "pandas, a filtered index": [`,x,ne\n${rows("J0,X,N")}`, { value: "ne" }],
  "pandas, x for an index": [`,density\n${rows("X,N", float)}`, { value: "density" }],
  "pandas, no label for the index": [`x,density\n${rows("I,X,N", float)}`],
  "pandas, spaces": [` x density\n${rows("I X N", float)}`],
  "pandas, spaces and x last": [` density x\n${rows("I N X", float)}`],
  "pandas, a phrase for x": [`,Distance from wall,density\n${rows("I,X,N")}`, { value: "density" }],
  "pandas, tabs": [`\tx\tTe\tdensity\n${rows("I\tX\tT\tN")}`],
  "pandas, two rows of header": [`,x,density\n,mm,m^-3\n${rows("I,X,N")}`],
  "pandas, named levels": [`name,x,density\nunit,mm,m^-3\nrow,,\n${rows("I,X,N")}`],
  "pandas, groups above the names": [`,probe,probe\n,x,density\n${rows("I,X,N")}`],
  "pandas, groups below the names": [`,x,Te,density\n,mean,mean,mean\n${rows("I,X,T,N")}`],
  "pandas, numbers for names": [`0,1\n${rows("X,N", float)}`, { x: 1, value: 2 }],
  "pandas, to_string": [
    `     x  Electron temperature  Density\n${rows("I  X                   T      N", float)}`,
  ],
  "pandas, to_string of two columns": [
    `     x  Electron density\n${rows("I  X               N", float)}`,
    { value: "Electron density" },
  ],
  "pandas, to_markdown": [
    `|    |   x |   density |\n|---:|----:|----------:|\n${rows("| I | X | N |")}`,
  ],
  "R, write.table": [`"x" "density"\n${rows('"J" X N')}`],
  "R, write.table of three columns": [`"Te" "x" "density"\n${rows('"J" T X N')}`],
  "R, write.table without quotes": [`x Te density\n${rows("J X T N")}`],
  "R, write.table with tabs": [`"x"\t"density"\n${rows('"J"\tX\tN')}`],
  "R, write.table with commas": [`"density","x"\n${rows('"J",N,X')}`],
  "R, a subset's row names": [`"x" "ion density"\n${rows('"J7" X N')}`, { value: "ion density" }],
  "R, words for row names": [`"x" "density"\n${rows('"probe J" X N')}`],
  "R, write.csv": [`"","x","density"\n${rows('"J",X,N')}`],
  "R, write.csv2": [`"";"x";"density"\n${rows('"J";X;N').replaceAll(".", ",")}`],
  "R, mangled names": [`"x..mm." "density..m..3."\n${rows('"J" X N')}`],
  "Fortran, a count": [`           5\n${rows("  X  N", fortran)}`, { x: 1, value: 2 }],
  "Fortran, rows and columns": [`   5   2\n${rows("  X  N", fortran)}`, { x: 1, value: 2 }],
  "Fortran, a count and a time": [` 5  0.1D-05\n${rows("  X  N", fortran)}`, { x: 1, value: 2 }],
  "Fortran, a count with a remark": [` 5 ! points\n${rows(" X N", fortran)}`, { x: 1, value: 2 }],
  "Fortran, a named count": [` npts= 5\n${rows(" X N", fortran)}`, { x: 1, value: 2 }],
  "Fortran, a count above the header": [` 5 3\n I X DENSITY\n${rows(" J X N", fortran)}`],
  "Fortran, a count below the header": [` X TE DENSITY\n 5\n${rows(" X T N", fortran)}`],
  "Fortran, a title and a rule": [
    ` RESULTS OF RUN 7\n   X(MM)   TE(EV)   DENSITY\n ------------------\n${rows(" X T N", fortran)}`,
  ],
  "COMSOL, text": [
    `${COMSOL}% X          plas.ne (1/m^3) @ t=1E-6\n${rows("X          N")}`,
    { value: "plas.ne" },
  ],
  "COMSOL, crowded labels": [
    `${COMSOL}% X   Te (V) @ t=1E-6, V0=100 density (1/m^3) @ t=1E-6, V0=100\n${rows("X T N")}`,
  ],
  "COMSOL, CSV": [
    `% Nodes,5\n% Length unit,m\n% X,"Te (V) @ t=1, V0=2","density (1/m^3) @ t=1, V0=2"\n${rows("X,T,N")}`,
  ],
  "COMSOL, a plot": [
    `${COMSOL}% x-coordinate (m)    Electron density (1/m^3)\n${rows("X N")}`,
    { x: "x-coordinate", value: "Electron density" },
  ],
  "Origin, names and units": [
    `Te\tPosition\tDensity\neV\tmm\tm\\+(-3)\n${rows("T\tX\tN")}`,
    { value: "Density" },
  ],
  "Origin, comments": [
    `x\tTe\tDensity\nmm\teV\tm^-3\nfrom the wall\tshot 12\tsmoothed\n${rows("X\tT\tN")}`,
  ],
  "Origin, short names and sparse rows": [
    `A\tB\tC\nx\tTe\tDensity\nmm\t\t\n\t\tshot 12\n${rows("X\tT\tN")}`,
  ],
  "Origin, 1 for a unit": [`x\tDensity\nmm\t1\n${rows("X\tN")}`],
  "gnuplot, set table": [
    `\n# Curve 0 of 1, 5 points\n# Curve title: "f(x)"\n# x y type\n${rows(" X  N  i")}\n`,
    { value: "y" },
  ],
  "gnuplot, numbered names": [`# 1:Te 2:x 3:density\n${rows("T X N")}`],
  "gnuplot, numbers in brackets": [`# (1) Te (2) x (3) density\n${rows("T X N")}`],
  "MATLAB, save -ascii": [rows("   X   N", (n) => `${n.toFixed(7)}e+00`), { x: 1, value: 2 }],
  "MATLAB, writetable": [`Var1,Var2\n${rows("X,N")}`, { value: "Var2" }],
  "MATLAB, row names": [`Row,x_mm_,ne\n${rows("pJ,X,N")}`, { value: "ne" }],
  "MATLAB, disp": [
    `     x     Te     density\n    ___    ___    _______\n\n${rows("    X    T    N")}`,
  ],
  "Excel, a block away from the corner": [`,,,\n,Probe scan,,\n,x,density,\n${rows(",X,N,")},,,\n`],
  "Excel, # over the row numbers": [`#,z,ne\n${rows("J,X,N")}`, { value: "ne" }],
  "Excel, units on a second line of the cell": [`"x\n(mm)","Te\n(eV)",density\n${rows("X,T,N")}`],
  "typed, names of several words": [`x  Electron temperature  Density\n${rows("X T N")}`],
  "typed, usual names between single spaces": [`x Electron temperature Density\n${rows("X T N")}`],
  "typed, wide gaps over row numbers": [`density  Probe bias  x\n${rows("J N T X")}`],
  "typed, units without brackets": [`x / mm Te / eV density\n${rows("X T N")}`],
  "typed, commas within names": [`x,T(r,t),density\n${rows("X,T,N")}`],
  "typed, tabs that line up": [`x\t\tTe\t\tdensity\n${rows("X\tT\tN")}`],
  "typed, the value first": [`ne,z\n${rows("N,X")}`, { value: "ne" }],
  "typed, x after a name of several words": [`Measured signal x\n${rows("N X")}`, { x: "x" }],
  "typed, a title with units": [`Density (m^-3) vs position (mm)\n${rows("X N")}`, { x: 1 }],
  Tecplot: [`VARIABLES = "Te", "x", "density"\nZONE I=5\n${rows("T X N")}`],
  "typed, a title alone": [`# density against x\n${rows("X N")}`, { x: 1, value: 2 }],
};

for (const [layout, [text, names = { x: "x", value: "density" }]] of Object.entries(LAYOUTS)) {
  test(`${layout}: the right columns are read`, () => {
    assert.equal(read(text), { x: X, value: N });
    assert.equal(read(text, names), { x: X, value: N });
  });
}

const SIDEWAYS = /line \d: the table seems to lie on its side.*transpose/;
const REFUSED = {
  "three columns without a header": [rows("I X N"), /no header names the 3 columns: choose/],
  "only the value among three": [rows("I X N"), /choose a column with x = NUMBER/, { value: 3 }],
  "no name for x": [`a,b,density\n${rows("T,X,N")}`, /choose a column with x = "NAME"/],
  "two names for x": [`r,z,density\n${rows("J,X,N")}`, /choose a column with x = "NAME"/],
  "x twice": [`x,Te,x,density\n${rows("X,T,X,N")}`, /columns 1 and 3 are both called "x"/],
  "an index without x": [`,density\n${rows("I,N")}`, /Column 1 seems to number the rows/],
  "an index and two values": [`,Te,ne\n${rows("I,T,N")}`, /x = "NAME"/, { value: "ne" }],
  "an index and x alone": [`,x\n${rows("I,X")}`, /value = "NAME"/],
  "pandas' numbers for three names": [`,0,1\n${rows("I,X,N", float)}`, /names the 3 columns/],
  "pandas' numbers over cell centres": [
    "0,1\n0.25,1.0\n0.75,1.2\n1.25,1.1\n1.75,1.0",
    /may be data/,
  ],
  "words that cannot be parted": [
    `x Probe bias Density\n${rows("X T N")}`,
    /line 1: the header has 4 names where the rows have 3 cells.*quotes/,
  ],
  "words that cannot be parted, by name": [
    `x Probe bias Density\n${rows("X T N")}`,
    /the header has 4 names/,
    { value: "Density" },
  ],
  "a header that lacks its last name": [`x density\n${rows("I N T")}`, /has 2 names.*name every/],
  "a short comment": [`# x density\n${rows("X N T")}`, /has 2 names/],
  "a comma within a name": [`x,Te, fitted,density,error\n${rows("X,T,N,T")}`, /has 5 names/],
  "x second, without a header": [rows("N X"), /unclear which column is x/],
  "a wrong count": [`7\n${rows("X N")}`, /line 1: 7 stands alone above 5 rows/],
  "Fortran's overflow": [`***** *****\n${rows("X N")}`, /line 1: .*not a number/],
  "one column": [`density\n${rows("N")}`, /has one column/],
  "two rows": [`${X.join(" ")}\n${N.join(" ")}`, SIDEWAYS],
  "two rows, by number": [`${X.join(" ")}\n${N.join(" ")}`, SIDEWAYS, { x: 1, value: 2 }],
  "two rows below a header": [`# x density\n${X.join(" ")}\n${N.join(" ")}`, SIDEWAYS],
  "two rows below a header, by name": [
    `# x n\n${X.join(" ")}\n${N.join(" ")}`,
    SIDEWAYS,
    { value: "n" },
  ],
  "named rows": [`x,${X.join()}\ndensity,${N.join()}`, SIDEWAYS],
  "named rows, by name": [
    `x,${X.join()}\ndensity,${N.join()}`,
    SIDEWAYS,
    { x: "x", value: "density" },
  ],
  "a transposed frame": [`,0,1,2,3,4\nx,${X.join()}\ndensity,${N.join()}`, SIDEWAYS],
  "a transposed matrix of R": [`"V1" "V2" "V3"\n"x" 0 1 2\n"density" 1 2 1`, SIDEWAYS],
};

for (const [fault, [text, message, source]] of Object.entries(REFUSED)) {
  test(`${fault}: the table is refused with the cause`, () =>
    refuses(() => read(text, source), message));
}

test("numbers or full names choose where the header cannot", () => {
  const text = `x Probe bias Density\n${rows("X T N")}`;
  assert.equal(read(text, { x: 1, value: 3 }).value, N);
  assert.equal(read(text, { value: "Probe bias" }).value, T);
  assert.equal(read(`,density\n${rows("I,N")}`, { x: 1 }).x, [0, 1, 2, 3, 4]);
});

test("a first row of whole numbers stays data", () => {
  assert.equal(read("0 1\n0.5 1.2\n1.0 1.1\n1.5 1.3\n2.0 1.0").x, X);
  assert.equal(read("4 2\n3 1\n2 5\n1 1\n0 2").value, [2, 1, 5, 1, 2]);
  assert.equal(read("x density\n0 1\n1 2\n2 3").value, [1, 2, 3]);
});

test("any order of columns under any header is read rightly or refused", () => {
  const labels = {
    X: fc.constantFrom("x", "x (mm)", "Position", "z", "Distance from wall", "x_mm"),
    N: fc.constantFrom("density", "Density [m^-3]", "ne"),
    T: fc.constantFrom("Te", "Electron temperature", "T (eV)"),
  };
  const gap = fc.constantFrom(" ", "  ", ",", ", ", "\t", ";");
  const order = fc.shuffledSubarray(["X", "N", "T"], { minLength: 3 });
  const mark = fc.constantFrom("", "# ", "% ");
  const counter = fc.constantFrom([], [undefined, "J"], ["", "I"], ["i", "I"], [undefined, '"J"']);
  let reads = 0;
  const parts = [fc.record(labels), order, gap, gap, mark, counter];
  const property = fc.property(...parts, (names, keys, above, below, start, [label, index]) => {
    const header = [label, ...keys.map((key) => names[key])].filter((one) => one !== undefined);
    const text = `${String(start)}${header.join(above)}\n${rows([index ?? [], keys].flat().join(below))}`;
    let profile;
    try {
      profile = read(text);
    } catch (error) {
      return assert.is(error.name, "InputError", text);
    }
    reads++;
    assert.equal(profile, { x: X, value: N }, text);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  assert.ok(reads > 100, `only ${reads} tables were read`);
});

test("points are read from the same layouts", async () => {
  const points = (text, names) => readPoints(join(scratchFolder({ p: text }), "p"), names);
  const both = X.map((a, row) => ({ a, b: N[row] }));
  for (const text of [
    `# i, a, b\n${rows("I X N", savetxt)}`,
    `# b,a\n${rows("N X", savetxt)}`,
    `"b" "a"\n${rows('"J" N X')}`,
    `b a\n${rows("J N X")}`,
    `b  Run name  a\n${rows("N runJ X")}`,
    `a b\n5\n${rows("X N", fortran)}`,
    `a\tb\nV\t1\nset\tmeasured\n${rows("X\tN")}`,
  ]) {
    assert.equal(await points(text, ["a", "b"]), both, text);
  }
  assert.equal(await points('"a"\n"1" 250\n"2" 300\n', ["a"]), [{ a: 250 }, { a: 300 }]);
  assert.equal(await points("a b\n2 2\n0.5 1\n1.5 1\n", ["a"]), [{ a: 2 }, { a: 0.5 }, { a: 1.5 }]);
  assert.equal(await points("id,a\nlow,1\nmean,2\n", ["a"]), [{ a: 1 }, { a: 2 }]);
  for (const last of ["Total", "Average"]) {
    await refuses(
      () => points(`id,a\n1,1\n2,3\n${last},4\n`, ["a"]),
      /line 4: .*sum up the others/,
    );
  }
  await refuses(() => points(`a,${X.join()}\nb,${N.join()}`, ["a", "b"]), SIDEWAYS);
});

test.run();
