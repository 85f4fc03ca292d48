/** The report of `orbmesh info`, for people. */
import type { Fault } from "../mesh/quality/faults.js";
import type { MeshReport, Spread } from "../mesh/quality/report.js";
import type { MeshInfo } from "../pipeline/mesh-info.js";
import { print, printTable } from "./print.js";

const MOST_FAULTS = 20;
const SHAPES: Record<string, string> = {
  3: "triangles",
  4: "quadrilaterals",
  5: "pentagons",
  6: "hexagons",
  7: "heptagons",
};

export function printReport(report: MeshInfo): void {
  const sections = [
    countRows(report),
    qualityRows(report),
    fieldRows(report),
    report.history.map((line) => ["made by", line]),
  ];
  for (const rows of sections.filter(({ length }) => length > 0)) {
    printTable(rows);
    print("");
  }
  const { faults, warnings } = report;
  if (warnings.length > 0) printFindings(warnings, "warning");
  printFindings(faults, "fault");
}

function printFindings(found: readonly Fault<string>[], thing: string): void {
  print(found.length === 0 ? `no ${thing}s` : counted(found.length, thing));
  printTable(found.slice(0, MOST_FAULTS).map(({ kind, message }) => [kind, message]));
  if (found.length > MOST_FAULTS) print(`and ${found.length - MOST_FAULTS} more, which --json lists`);
}

function counted(count: number, thing: string): string {
  return `${count} ${thing}${count === 1 ? "" : "s"}`;
}

function short(value: number | null, digits = 5): string {
  return value === null ? "-" : String(Number(value.toPrecision(digits)));
}

function spreadCells({ min, mean, max }: Spread): string[] {
  return [min, mean, max].map((value) => short(value));
}

function shapesText(counts: Record<number, number>): string {
  return Object.entries(counts)
    .map(([size, n]) => `${n} ${SHAPES[size] ?? `with ${size} corners`}`)
    .join(", ");
}

function countRows(report: MeshInfo): string[][] {
  const { surface, vertices, edges, faces, area, rings, boundaryEdges, boundaryLoops } = report;
  const rows = [
    ["surface", surface],
    ["vertices", rings > 0 ? `${vertices}, on ${rings} rings` : `${vertices}`],
  ];
  if (faces === 0) return [...rows, ["faces", "0: this is a set of points"]];
  const dualCells = shapesText(report.dualCellsBySides);
  const named = report.boundaries.slice(0, 8).map(({ name, edges }) => `${name} ${edges}`);
  if (named.length < report.boundaries.length) named.push("...");
  const boundary = `${boundaryEdges} edges in ${counted(boundaryLoops, "loop")}${named.length > 0 ? ` (${named.join(", ")})` : ""}`;
  const share = `${short((100 * area) / (4 * Math.PI), 6)}% of the sphere`;
  const elements = report.elements.map(({ shape, order, family, lebesgue }) => [
    shape,
    `order ${order}, ${family} nodes, Lebesgue constant ${short(lebesgue)}`,
  ]);
  return [
    ...rows,
    ["edges", `${edges}`],
    ["faces", `${faces} (${shapesText(report.facesByCorners)})`],
    ...(dualCells ? [["dual cells", dualCells]] : []),
    ...(elements.length > 0 ? [["nodes", `${report.nodes}`], ...elements] : []),
    ["boundary", boundaryEdges > 0 ? boundary : "none"],
    ["topology", `${counted(report.pieces, "piece")}, Euler number ${report.euler}`],
    ["area", surface === "sphere" ? `${area} sr, ${share}` : `${area} m2`],
    ["resolution", `${short(report.resolutionKm, 4)} km${elements.length > 0 ? " between nodes" : ""}, on average`],
    ["well centred", `${report.wellCentredFaces} of ${faces} faces`],
    ["stable step", stepText(report)],
  ];
}

function stepText({ stableStep, stepScheme, waveSpeed, depthFace }: MeshInfo): string {
  if (stableStep === null) return "none, since some faces are inverted or degenerate";
  const scheme = stepScheme === "dg" ? "the dg scheme" : "finite volumes at Courant number 1";
  const speed =
    depthFace === null ? `${waveSpeed} m/s` : `${short(waveSpeed, 3)} m/s from the depth of face ${depthFace}`;
  return `${short(stableStep, 3)} s for ${scheme}, with waves of ${speed}`;
}

function qualityRows({ surface, faces, edgeKm, quality }: MeshReport): string[][] {
  if (faces === 0) return [];
  const place = (value: number): string => (surface === "sphere" ? `${Number(value.toFixed(3))}` : short(value, 7));
  return [
    ["", "min", "mean", "max", `worst face (${surface === "sphere" ? "lon, lat" : "x, y"})`],
    ["edge (km)", ...spreadCells(edgeKm), ""],
    ...Object.entries(quality).map(([name, summary]) => [
      summary.units === "1" ? name : `${name} (${summary.units})`,
      ...spreadCells(summary),
      `${summary.worstFace} (${summary.worstPosition.map(place).join(", ")})`,
    ]),
  ];
}

function fieldRows({ fields }: MeshReport): string[][] {
  if (fields.length === 0) return [];
  return [
    ["field", "on each", "min", "mean", "max", "missing", "units"],
    ...fields.map((field) => [
      field.name,
      field.location,
      ...spreadCells(field),
      `${field.missing}`,
      field.units ?? "",
    ]),
  ];
}
