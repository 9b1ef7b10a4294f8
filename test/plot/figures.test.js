import { crc32, inflateSync } from "node:zlib";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { rulerOf } from "../../src/plot/axis.js";
import { fieldMap } from "../../src/plot/field-maps.js";
import { coarsened, outlineIndices } from "../../src/plot/thin.js";

const box = (cells) => ({ scenario: { domain: { cells, length: cells.map(() => 1) } } });

/** The palette indices of a figure's first image, by rows from the top. */
function imageRows(figure) {
  const png = Buffer.from(/base64,([^"]*)/.exec(figure.markup)[1], "base64");
  const chunks = {};
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    const end = at + 8 + png.readUInt32BE(at);
    assert.is(png.readUInt32BE(end), crc32(png.subarray(at + 4, end)));
    chunks[png.toString("latin1", at + 4, at + 8)] = png.subarray(at + 8, end);
  }
  const [stride, bytes] = [chunks.IHDR.readUInt32BE(0) + 1, inflateSync(chunks.IDAT)];
  return Array.from({ length: chunks.IHDR.readUInt32BE(4) }, (_, row) => [
    ...bytes.subarray(row * stride + 1, (row + 1) * stride),
  ]);
}

test("a heat map has x across and y upward", () => {
  const values = Float64Array.of(0, 1, 2, 3, 4, 5);
  const figure = fieldMap(box([3, 2]), { title: "", field: "density", values });
  assert.equal(imageRows(figure), [
    [51, 153, 255],
    [0, 102, 204],
  ]);
});

test("a slice takes the middle layer along its normal", () => {
  const run = box([3, 3, 3]);
  const values = Float64Array.from({ length: 27 }, (_, i) => i);
  const slice = (normal) =>
    imageRows(fieldMap(run, { title: "", field: "density", values, normal, range: [0, 255] }));
  assert.equal(slice(2).at(-1), [1, 10, 19]);
  assert.equal(slice(1).at(-1), [3, 12, 21]);
  assert.equal(slice(0).at(-1), [9, 12, 15]);
});

test("thinning a curve keeps its order, ends, peak and dip", () => {
  const curves = fc.array(fc.integer(), { minLength: 1, maxLength: 200, size: "max" });
  const property = fc.property(curves, (values) => {
    const kept = outlineIndices(values, values, 10);
    const thinned = kept.map((i) => values[i]);
    assert.ok(kept.length <= 22 && kept.every((index, i) => i === 0 || index > kept[i - 1]));
    assert.equal([kept[0], kept.at(-1)], [0, values.length - 1]);
    assert.is(Math.max(...thinned), Math.max(...values));
    assert.is(Math.min(...thinned), Math.min(...values));
  });
  fc.assert(property, { seed: 1 });
});

test("a coarsened raster holds the means of its blocks", () => {
  const raster = coarsened({ columns: 4, rows: 6, at: (i, j) => 10 * i + j }, 2);
  assert.equal([raster.at(0, 0), raster.at(1, 1)], [6, 29]);
});

test("tick labels, with the power of ten in the title, read as the values that they mark", () => {
  const number = fc.double({ min: -10, max: 10, noNaN: true });
  const property = fc.property(number, number, fc.integer({ min: -20, max: 20 }), (a, b, power) => {
    const factor = 10 ** power;
    const { label, ticks, tickLabels, range } = rulerOf({ label: "q", factor }, [[a, b]]);
    const superscript = /\(10(.+)\)/.exec(label)?.[1] ?? "⁰";
    const exponent = Number(superscript.normalize("NFKC").replace("−", "-"));
    assert.ok(ticks.length >= 2 && ticks.length <= 8);
    ticks.forEach((tick, i) => {
      const read = Number(`${tickLabels[i].replace("−", "-")}e${exponent}`) / factor;
      assert.ok(Math.abs(read - tick) < 1e-5 * (range[1] - range[0]));
    });
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("long labels on a colour bar are thinned until they fit", () => {
  const values = Float64Array.of(1 - 6e-7, 1, 1, 1 + 6e-7);
  const { markup } = fieldMap(box([2, 2]), { title: "", field: "density", values });
  assert.equal(markup.match(/(?<=>)[01]\.\d{7}(?=<)/g), [
    "0.9999994",
    "0.9999998",
    "1.0000002",
    "1.0000006",
  ]);
});

test("a log axis encloses its positive values with a few ticks", () => {
  const number = fc.double({ min: -30, max: 30, noNaN: true }).map((power) => 10 ** power);
  const property = fc.property(number, fc.oneof(number, fc.constant(3)), (value, ratio) => {
    const values = [value, value * ratio];
    const { range, ticks } = rulerOf({ label: "q", log: true }, [[0, -1, ...values]]);
    assert.ok(ticks.length >= 2 && ticks.length <= 8);
    for (const one of values) assert.ok(one > 0.999 * range[0] && one < 1.001 * range[1]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.run();
