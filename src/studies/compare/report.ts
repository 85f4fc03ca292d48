/** A comparison as one HTML file, with no script and nothing to fetch. */
import { type AxisChoice, drawCurves } from "../../figures/chart.js";
import type { Drawing } from "../../figures/drawing.js";
import { escaped, svgOf } from "../../figures/svg.js";
import { ROUNDING } from "../../figures/ticks.js";
import { replaceContent } from "../../formats/output/replace.js";
import type { DrawnComparison } from "./compare.js";
import { bySeries, finished, type Ranked, type Row } from "./rows.js";
import { LEGEND, SHOWN, subjectOf, verdictOf } from "./table.js";

/** With more runs than this, only the finest of each series has a map. */
const MOST_MAPS = 12;

const STYLE = `body{font:15px/1.45 system-ui,sans-serif;color:#1f2328;background:#fff;max-width:1500px;margin:2em auto;padding:0 1.5em}
.verdict{font-size:1.15em;font-weight:600}.note{color:#59616b}.scroll{overflow-x:auto}
table{border-collapse:collapse;font-variant-numeric:tabular-nums}
th,td{padding:.2em .7em;text-align:right;white-space:nowrap;border-bottom:1px solid #e1e4e8}
:is(th,td):nth-child(-n+2),.reason{text-align:left}.reason{white-space:normal;color:#a0371b}.best{background:#e6f2fa}
.figures{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(560px,100%),1fr));gap:1.5em;align-items:start}
svg{width:100%;height:auto}`;

type RunMetric = (run: Ranked) => number;

export function writeReport(path: string, comparison: DrawnComparison, command: string): Promise<void> {
  const { rows, best, field } = comparison;
  const runs = finished(rows);
  const series = bySeries(runs);
  const chart = (title: string, x: AxisChoice, xOf: RunMetric, y: string, yOf: RunMetric): Drawing | undefined => {
    const curves = [...series].map(([name, own]) => ({ name, x: own.map(xOf), y: own.map(yOf) }));
    if (!runs.some((run) => xOf(run) > 0 && yOf(run) > 0)) return undefined;
    return drawCurves(curves, { ...x, log: true }, { title: y, log: true }, { title });
  };
  // One exact run would stretch the axis over ten empty decades.
  const isExact = ({ errors }: Ranked): boolean => errors.l2 < ROUNDING;
  const exact = [...new Set(runs.filter(isExact).map(({ scheme }) => scheme))].join(", ");
  const error = [`ℓ₂ error of ${field}`, (run: Ranked): number => (isExact(run) ? Number.NaN : run.errors.l2)] as const;
  const unknowns = [{ title: "unknowns" }, (run: Ranked): number => run.unknowns] as const;
  const errors = [
    chart("Error against time", { title: "wall time of the steps", units: "s" }, ({ seconds }) => seconds, ...error),
    chart("Error against unknowns", ...unknowns, ...error),
  ];
  const drifts = (["mass", "energy", "enstrophy"] as const).map((name) =>
    chart(`Drift of ${name}`, ...unknowns, "size of the relative change", ({ drift }) => Math.abs(drift[name])),
  );
  const mapped = runs.length <= MOST_MAPS ? runs : [...series.values()].flatMap((own) => own.slice(-1));
  const headings = ["scheme", "mesh", ...Object.keys(SHOWN)].map((name) => `<th>${name}</th>`).join("");
  return replaceContent(
    path,
    `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>DrawnComparison on ${escaped(comparison.case)}</title>
<style>${STYLE}</style>
<h1>DrawnComparison on ${escaped(comparison.case)}</h1>
<p>${escaped(subjectOf(comparison))}</p>
<p class="verdict">${escaped(verdictOf(comparison))}</p>
${section("Error", errors, exact && `Runs of ${exact} are exact but for rounding, and lie below these charts.`)}
<h2>Runs</h2>
<div class="scroll"><table>
<tr>${headings}</tr>
${rows.map((row) => rowOf(row, row === best)).join("\n")}
</table></div>
<p class="note">${LEGEND} An order is in the spacing, from the next coarser mesh of the same kind.</p>
${section("Drift", drifts)}
${section("Where the error lies", mapped.map(comparison.mapOf), "Each map has its own scale.")}
<p class="note"><code>${escaped(command)}</code></p>
</html>
`,
  );
}

function section(title: string, drawings: (Drawing | undefined)[], remark?: string): string {
  const figures = drawings.flatMap((drawing) => (drawing ? svgOf(drawing) : []));
  if (figures.length === 0) return "";
  return `<h2>${title}</h2>\n${remark ? `<p class="note">${escaped(remark)}</p>\n` : ""}<div class="figures">\n${figures.join("")}</div>`;
}

function rowOf(row: Row, isBest: boolean): string {
  const cell = (text: string): string => `<td>${escaped(text)}</td>`;
  const shown = Object.values(SHOWN);
  const results =
    row.status === "ok"
      ? shown.map((text) => cell(text(row))).join("")
      : `<td class="reason" colspan="${shown.length}">${row.status}: ${escaped(row.reason)}</td>`;
  return `<tr${isBest ? ' class="best"' : ""}>${cell(row.scheme)}${cell(row.mesh)}${results}</tr>`;
}
