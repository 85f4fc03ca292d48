/** The title and caption that a figure has unless it is given others. */
import { formatTime } from "../base/units.js";
import { type Field, faceCount, type Mesh, nodeCount, vertexCount } from "../mesh/mesh.js";
import { qualityMeasures } from "../mesh/quality/quality.js";
import { joined } from "./drawing.js";
import { isRun, meshOf, type PlotSource } from "./quantities.js";

/** `name` is that of the source's file or grid, and `level` an index into a run's times. */
export function usualTitles(
  source: PlotSource,
  name = "",
  field?: Field,
  level?: number,
): { title: string; caption: string } {
  const subject = field && (field.longName ? capitalised(field.longName) : field.name);
  if (!isRun(source)) return { title: subject ?? name, caption: joined(field && name, sizeOf(source)) };
  const isFixed = [...source.mesh.fields, ...qualityMeasures].some((fixed) => fixed.name === field?.name);
  const time = field && level !== undefined && !isFixed ? source.times[level] : undefined;
  const when = time === undefined ? "" : time === 0 ? " at the start" : ` after ${formatTime(time)}`;
  return {
    title: (subject ?? name) + when,
    caption: joined(
      source.case,
      source.scheme,
      time !== undefined && field?.name !== "ps" && levelName(source),
      sizeOf(source.mesh),
    ),
  };
}

/** The level that a run with layers is shown on. */
export function levelName(source: PlotSource): string {
  return isRun(source) && source.sigmas ? `σ = ${Number(source.sigmas[0].toPrecision(4))}` : "";
}

/** The caption of a difference, which says what was taken from what. */
export function differenceCaption(source: PlotSource, minus: PlotSource): string {
  const cases = [source, minus].flatMap((one) => (isRun(one) ? one.case : []));
  const [first, second] = [source, minus].map((one) => {
    const mesh = meshOf(one);
    const size = mesh.nodes ? counted(nodeCount(mesh), "node") : counted(faceCount(mesh), "cell");
    return isRun(one) ? `${one.scheme} on ${size}` : size;
  });
  return joined([...new Set(cases)].join(" minus "), levelName(source), `${first} minus ${second}`);
}

function counted(count: number, one: string, many = `${one}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? one : many}`;
}

function sizeOf(mesh: Mesh): string {
  if (faceCount(mesh) === 0) return counted(vertexCount(mesh), "point");
  if (!mesh.nodes) return `${counted(faceCount(mesh), "cell")}, ${counted(vertexCount(mesh), "vertex", "vertices")}`;
  return `${counted(faceCount(mesh), "element")} of order ${mesh.nodes.order}, ${counted(nodeCount(mesh), "node")}`;
}

/** A first word of one letter is a symbol, whose case has a meaning. */
function capitalised(text: string): string {
  return text.replace(/^[a-z](?=[a-z]{2})/, (letter) => letter.toUpperCase());
}
