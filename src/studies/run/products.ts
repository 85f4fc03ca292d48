/** The steps that write a file from the template's own values. */
import { InputError } from "../../base/errors.js";
import { parseLength, parsePosition } from "../../base/units.js";
import { drawCurves } from "../../figures/chart.js";
import { saveFigure } from "../../figures/save.js";
import { writeCsv } from "../../formats/text/csv.js";
import type { Expression } from "../template/expression.js";
import { chartExpressions, type Plan } from "../template/plan.js";
import type { Request } from "../template/request.js";
import { type Job, Unavailable } from "../template/scope.js";
import { agreeing, distinct, labelOf, type SweepPoint, without } from "../template/sweep.js";

/** A curve for each combination of the variables that x does not use. A run that failed leaves a gap. */
export async function writeChart({ template, scope }: Plan, job: Job, { subject, given }: Request): Promise<void> {
  const [ordinate, abscissa] = chartExpressions(template.steps[job.step]);
  const { points, gone } = scope.curves(ordinate, abscissa);
  const numberAt = (expression: Expression, point: SweepPoint): number => {
    try {
      return scope.number(expression, point);
    } catch (error) {
      if (error instanceof Unavailable) return Number.NaN;
      throw error;
    }
  };
  const curves = distinct(points.map((point) => without(point, gone))).map((curve) => {
    const own = agreeing(points, curve).map((k) => points[k]);
    const [x, y] = [abscissa, ordinate].map((expression) => own.map((point) => numberAt(expression, point)));
    return { name: labelOf(curve) || subject, x, y };
  });
  const axis = (key: "x" | "y", title: string): { title: string; log: boolean } => ({
    title,
    log: !curves.some((curve) => curve[key].some((value) => value <= 0)),
  });
  const titles = { title: String(given.title ?? template.title) };
  await saveFigure(String(job.file), drawCurves(curves, axis("x", String(given.x)), axis("y", subject), titles));
}

export function writePoints(job: Job, { subject, given }: Request): Promise<void> {
  const planar = String(given.planar) === "true";
  const positions = subject
    .trim()
    .split(/(?<![,\s])\s+(?![,\s])/)
    .filter(Boolean)
    .map(planar ? parsePlanar : parsePosition);
  if (positions.length === 0) throw new InputError("there are no points. Give some, such as 142,38 -155,20");
  const columns = (planar ? ["x", "y"] : ["lon", "lat"]).map((name, k) => ({
    name,
    values: Float64Array.from(positions, (pair) => pair[k]),
  }));
  return writeCsv(String(job.file), columns);
}

function parsePlanar(text: string): number[] {
  const parts = text.split(",");
  if (parts.length !== 2) throw new InputError(`"${text}" is not a position: give X,Y, such as 1000km,0`);
  return parts.map((part) => parseLength(part, true));
}
