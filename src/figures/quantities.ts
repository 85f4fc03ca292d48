/** What a figure can be coloured by: a field, a field derived from others, or a measure of the cells. */
import { checkChoice, checkInteger, InputError } from "../base/errors.js";
import type { Field, Mesh } from "../mesh/mesh.js";
import { measuresOf, qualityField } from "../mesh/quality/quality.js";
import type { Run } from "../mesh/run.js";

export type PlotSource = Mesh | Run;

export interface PlottedField extends Field {
  /** The values number classes, such as the parts of a partition, and have no order. */
  readonly categorical?: boolean;
}

interface DerivedQuantity {
  readonly name: string;
  readonly longName: string;
  readonly from: readonly [string, string];
  readonly combine: (first: number, second: number) => number;
}

const DERIVED: readonly DerivedQuantity[] = [
  { name: "speed", longName: "wind speed", from: ["u", "v"], combine: Math.hypot },
  { name: "surface", longName: "height of the free surface", from: ["h", "hs"], combine: (h, hs) => h + hs },
];

export function isRun(source: PlotSource): source is Run {
  return "times" in source;
}

export function meshOf(source: PlotSource): Mesh {
  return isRun(source) ? source.mesh : source;
}

/** The names that `quantityOf` takes: fields, then derived fields, then measures of the cells. */
export function quantityNames(source: PlotSource): string[] {
  const others = [...derivedOf(source), ...measuresOf(meshOf(source))];
  const derived = (isRun(source) && source.derivedNames) || [];
  return [...new Set([...storedNames(source), ...derived, ...others.map(({ name }) => name)])];
}

/** The values that go by `name`. `level` is an index into a run's times, by default the last. */
export function quantityOf(source: PlotSource, name: string, level?: number): PlottedField {
  checkChoice("the field", name, quantityNames(source));
  if (storedNames(source).includes(name)) {
    const field = storedField(source, name, level);
    return { ...field, categorical: /^(part|partition|region)$/i.test(name) };
  }
  if (isRun(source) && source.derivedNames?.includes(name)) return source.field(name, level ?? source.times.length - 1);
  const derived = DERIVED.find((entry) => entry.name === name);
  if (!derived) return qualityField(meshOf(source), name);
  const { longName, from, combine } = derived;
  const [first, second] = from.map((part) => storedField(source, part, level));
  if (first.location !== second.location)
    throw new InputError(
      `"${name}" needs ${from.join(" and ")} at the same places, not on each ${first.location} and each ${second.location}`,
    );
  return { ...first, name, longName, values: first.values.map((value, i) => combine(value, second.values[i])) };
}

function storedNames(source: PlotSource): string[] {
  return [...(isRun(source) ? source.fieldNames : []), ...meshOf(source).fields.map(({ name }) => name)];
}

function storedField(source: PlotSource, name: string, level?: number): Field {
  if (!(isRun(source) && source.fieldNames.includes(name)))
    return meshOf(source).fields.filter((field) => field.name === name)[0];
  const last = source.times.length - 1;
  checkInteger("the time level", level ?? last, 0, last);
  return source.field(name, level ?? last);
}

/** The derived fields whose two parts are stored, and at the same places. */
function derivedOf(source: PlotSource): DerivedQuantity[] {
  const stored = storedNames(source);
  return DERIVED.filter(({ from }) => {
    if (!from.every((name) => stored.includes(name))) return false;
    return isRun(source) || storedField(source, from[0]).location === storedField(source, from[1]).location;
  });
}
