/** What the encoders take: a `Content`, whose variables may also have any type, and may come a slice at a time. */
import {
  type Content,
  type DataType,
  type NewVariable,
  type Numbers,
  product,
  type Rows,
  rowsOf,
  shapeOf,
  TYPES,
  type VariableHeader,
} from "./dataset.js";

/** Data whose rows are too large to hold. A slice is all of the last `rank` dimensions, at one index of each other. */
export interface Slices {
  readonly rank: number;
  /**
   * `count` slices from slice `first` on, in the order of the file. Each holds until the next is asked for. With
   * `bigEndian`, one may come as its bytes in that order, which spares the writer a pass.
   */
  slices(first: number, count: number, bigEndian: boolean): Iterable<Numbers>;
}

/** An unsigned or 64-bit type makes a classic file CDF-5. */
export interface StreamedVariable extends VariableHeader {
  readonly data?: Numbers | Rows | Slices;
}

export interface StreamedContent extends Omit<Content, "variables"> {
  readonly variables: readonly StreamedVariable[];
}

export function slicesIn({ data }: StreamedVariable): Slices | undefined {
  return data && "slices" in data ? data : undefined;
}

export function streamedShape(content: StreamedContent, variable: StreamedVariable): number[] {
  const data = slicesIn(variable) ? undefined : variable.data;
  return shapeOf(content as Content, { ...variable, data } as NewVariable);
}

/** Rows `from` to `to` of a variable as arrays of its type: `step` rows in each, or one slice if it comes so. */
export function* piecesOf(
  variable: StreamedVariable,
  shape: readonly number[],
  from: number,
  to: number,
  step: number,
  bigEndian = false,
): Generator<Numbers> {
  const data = slicesIn(variable);
  if (!data) {
    for (let start = from; start < to; start += step)
      yield rowsOf(variable as NewVariable, product(shape.slice(1)), start, Math.min(step, to - start));
    return;
  }
  const { array, bytes } = TYPES[variable.type];
  const leading = shape.length - data.rank;
  const [each, length] = [product(shape.slice(1, leading)), product(shape.slice(leading))];
  for (const slice of leading === 0
    ? data.slices(0, 1, bigEndian)
    : data.slices(from * each, (to - from) * each, bigEndian)) {
    const isBytes = bigEndian && slice instanceof Uint8Array;
    if (slice.length !== (isBytes ? bytes : 1) * length)
      throw new RangeError(`the data of "${variable.name}" do not fit its dimensions`);
    yield isBytes || slice instanceof array ? slice : new array(slice);
  }
}

/** Whether an attribute has its variable's type. Those of a 64-bit integer are held as doubles, as its values are. */
export function isTyped(attribute: string): boolean {
  return /^(_FillValue|missing_value|valid_(min|max|range))$/.test(attribute);
}

export type Stored = Numbers | BigInt64Array | BigUint64Array;

/** Values as a file holds them. Doubles cannot hold the default fills of 64-bit integers, so the ends stand for them. */
export function stored(values: Numbers, type?: DataType): Stored {
  if (type !== "int64" && type !== "uint64") return values;
  const [least, most] = type === "int64" ? [2n - 2n ** 63n, 2n ** 63n - 1n] : [0n, 2n ** 64n - 2n];
  const wide = type === "int64" ? new BigInt64Array(values.length) : new BigUint64Array(values.length);
  for (let i = 0; i < wide.length; i++) {
    const whole = Number.isFinite(values[i]) ? BigInt(Math.round(values[i])) : least;
    wide[i] = whole < least ? least : whole > most ? most : whole;
  }
  return wide;
}
