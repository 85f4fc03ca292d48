// Coastal models' files as the models read them, line by line, with the checks on which each model stops.
import { readFileSync } from "node:fs";
import { expect } from "vitest";

/** Fortran's list-directed input: so many numbers from the start of the next line. */
function records(path) {
  const lines = readFileSync(path, "utf8").split(/\r?\n/);
  let at = 0;
  const line = () => lines[at++];
  const read = (count) => {
    const numbers = line()
      .trim()
      .split(/[\s,]+/)
      .slice(0, count)
      .map(Number);
    if (numbers.length < count || numbers.some(Number.isNaN)) throw new Error(`${path}: line ${at} is short`);
    return numbers;
  };
  return { line, read, peek: () => lines[at], rows: (count, row) => Array.from({ length: count }, (_, k) => row(k)) };
}

const ADCIRC_WIDTHS = { 3: 3, 13: 3, 23: 3, 4: 5, 24: 5, 64: 5, 5: 8, 25: 8 };

/** All that ADCIRC reads of a fort.14 (its manual, "Fort.14"). SCHISM reads the same, without types. */
export function readAsAdcirc(path, { types = true } = {}) {
  const { line, read, rows, peek } = records(path);
  const title = line();
  const [elementCount, nodeCount] = read(2);
  const nodes = rows(nodeCount, () => read(4).map((number) => number + 0));
  const elements = rows(elementCount, () => read(2 + Number(peek().trim().split(/\s+/)[1])));
  const [open, land] = [false, types].map((hasType) => {
    const [[count], [total]] = [read(1), read(1)];
    const segments = rows(count, () => {
      const [size, type] = read(hasType ? 2 : 1);
      return { type, rows: rows(size, () => read(ADCIRC_WIDTHS[type] ?? 1)) };
    });
    return { total, segments };
  });
  return { title, nodes, elements, open, land };
}

export const nodesOf = ({ rows }) => rows.map(([node]) => node);

function signedArea(corners) {
  return corners.reduce((sum, [x, y], k) => sum + (corners.at(k - 1)[0] - x) * (corners.at(k - 1)[1] + y), 0) / 2;
}

/** The checks of SCHISM's aquire_hgrid, in src/Hydro/grid_subs.F90. */
export function expectSchismReads(path) {
  const grid = readAsAdcirc(path, { types: false });
  const sides = new Set();
  for (const [, size, ...corners] of grid.elements) {
    if (size !== 3 && size !== 4) throw new Error("Unknown type of element");
    if (!(signedArea(corners.map((node) => grid.nodes[node - 1].slice(1))) > 0)) throw new Error("Negative area");
    for (const [k, node] of corners.entries()) sides.add(`${corners.at(k - 1)} ${node}`);
  }
  expect(new Set(grid.elements.flatMap((row) => row.slice(2))).size, "Hanging node").toBe(grid.nodes.length);
  for (const { total, segments } of [grid.open, grid.land])
    expect(segments.flatMap(nodesOf).length, "total # of bnd nodes").toBe(total);
  for (const nodes of grid.open.segments.map(nodesOf)) expect(nodes[0], "Looped open bnd").not.toBe(nodes.at(-1));
  const rim = [...sides].map((side) => side.split(" ")).filter(([a, b]) => !sides.has(`${b} ${a}`));
  expect(new Set(rim.map(([a]) => a)).size, "Illegal bnd node").toBe(rim.length);
  return grid;
}

/** As FESOM2's read_mesh, whose test_tri must find every triangle clockwise. */
export function expectFesomReads(nodePath, elementPath) {
  const [nodes, elements] = [nodePath, elementPath].map((path, k) => {
    const { read, rows } = records(path);
    return rows(read(1)[0], () => read(4 - k));
  });
  expect(nodes.every(([number, , , flag], k) => number === k + 1 && Number.isInteger(flag))).toBe(true);
  const isClockwise = (corners) => {
    const [, first] = nodes[corners[0] - 1];
    const near = ([, x, y]) => [x - 360 * Math.round((x - first) / 360), y];
    return signedArea(corners.map((node) => near(nodes[node - 1]))) < 0;
  };
  expect(elements.filter((corners) => !isClockwise(corners))).toEqual([]);
  return { nodes, elements };
}

/** As READMSH of WAVEWATCH III's w3triamd.F90, which passes over lines that start with $. */
export function readAsWavewatch(path) {
  const { line, read, rows, peek } = records(path);
  const skip = () => {
    while (peek().startsWith("$")) line();
  };
  skip();
  read(3);
  skip();
  const nodes = rows(read(1)[0], () => read(4).slice(1));
  skip();
  const elements = rows(read(1)[0], () => line().slice(0, 100).split(" ").map(Number));
  const ofType = (wanted) => elements.filter(([, type]) => type === wanted).map((row) => row.slice(3 + row[2]));
  return { nodes, triangles: ofType(2), open: ofType(15).flat() };
}
