/** The NetCDF data model, whatever the container: a `Dataset` is read, and a `Content` is written. */

/** Each type's array in memory and its size in a file. 64-bit integers are held as doubles, exact to 2^53. */
export const TYPES = {
  byte: { array: Int8Array, bytes: 1 },
  char: { array: Uint8Array, bytes: 1 },
  short: { array: Int16Array, bytes: 2 },
  int: { array: Int32Array, bytes: 4 },
  float: { array: Float32Array, bytes: 4 },
  double: { array: Float64Array, bytes: 8 },
  ubyte: { array: Uint8Array, bytes: 1 },
  ushort: { array: Uint16Array, bytes: 2 },
  uint: { array: Uint32Array, bytes: 4 },
  int64: { array: Float64Array, bytes: 8 },
  uint64: { array: Float64Array, bytes: 8 },
} as const;

export type DataType = keyof typeof TYPES;
export type Numbers =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** An array's class gives the attribute's type. One that is `undefined` is not written. */
export type Attributes = Readonly<Record<string, string | Numbers | undefined>>;

export interface VariableHeader {
  readonly name: string;
  readonly type: DataType;
  readonly dimensions: readonly string[];
  readonly attributes: Attributes;
}

export interface Variable extends VariableHeader {
  readonly shape: readonly number[];
  /**
   * The values as stored, the last dimension running fastest. `leading` fixes the first dimensions, each at an index.
   * Along the next, `count` indices are read from `start`; by default, all.
   */
  read(start?: number, count?: number, leading?: readonly number[]): Numbers;
  /** Given where a block is read faster whole than by its rows. */
  readBlock?(block: Block): Numbers;
  /** Its name with its groups, as in "forecast/t", if it is not in the root. */
  readonly fullName?: string;
}

/** An open file. A NetCDF-4 file shows all its groups as one, without variables of strings or of user-defined types. */
export interface Dataset {
  readonly path: string;
  readonly dimensions: ReadonlyMap<string, number>;
  /** The unlimited dimension. */
  readonly recordDimension?: string;
  readonly attributes: Attributes;
  readonly variables: ReadonlyMap<string, Variable>;
  /** The names of those of strings or of user-defined types. */
  readonly unreadable?: readonly string[];
  close(): void;
}

/** Gives `count` rows from `start`, a row being one index of the first dimension. It may reuse its array. */
export type Rows = (start: number, count: number) => Numbers;

export interface NewVariable extends VariableHeader {
  readonly type: "byte" | "char" | "short" | "int" | "float" | "double";
  /** Without data, the variable is written as zeros. */
  readonly data?: Numbers | Rows;
}

/** All that a new file will hold. It is a plain value: spread it to add dimensions, attributes or variables. */
export interface Content {
  /** Each is at least 1, except the record dimension, whose length is the number of records to write now. */
  readonly dimensions: Readonly<Record<string, number>>;
  readonly recordDimension?: string;
  readonly attributes: Attributes;
  readonly variables: readonly NewVariable[];
}

export function product(lengths: readonly number[]): number {
  return lengths.reduce((a, b) => a * b, 1);
}

/** An attribute of type int. */
export function int(...values: number[]): Int32Array {
  return Int32Array.from(values);
}

/** An attribute of type double. */
export function double(...values: number[]): Float64Array {
  return Float64Array.from(values);
}

export function textAttribute(owner: { readonly attributes: Attributes }, name: string): string | undefined {
  const value = owner.attributes[name];
  return typeof value === "string" ? value : undefined;
}

/** The first number of an attribute. Some tools write numbers as text. */
export function numberAttribute(owner: { readonly attributes: Attributes }, name: string): number | undefined {
  const value = owner.attributes[name];
  return typeof value === "string" ? Number.parseFloat(value) : value?.[0];
}

/** The type that an array is written as when nothing else gives one. */
export function typeOfArray(values: Numbers): DataType {
  if (values instanceof Uint8Array) return "ubyte";
  return (Object.keys(TYPES) as DataType[]).find((type) => values instanceof TYPES[type].array) ?? "double";
}

/** Rows `start` to `start + count` of a new variable, as an array of its type. */
export function rowsOf(variable: NewVariable, rowLength: number, start: number, count: number): Numbers {
  const { name, type, data } = variable;
  const { array } = TYPES[type];
  if (!data) return new array(count * rowLength);
  const rows =
    typeof data === "function" ? data(start, count) : data.subarray(start * rowLength, (start + count) * rowLength);
  if (rows.length !== count * rowLength) throw new RangeError(`the data of "${name}" do not fit its dimensions`);
  return rows instanceof array ? rows : new array(rows);
}

/** A block of a variable, as the first index and the number of indices along each dimension. */
export interface Block {
  readonly starts: readonly number[];
  readonly counts: readonly number[];
}

/** The block that the arguments of `Variable.read` ask for. */
export function blockOf(shape: readonly number[], start = 0, count?: number, leading: readonly number[] = []): Block {
  const axis = leading.length;
  const starts = shape.map((_, k) => (k < axis ? leading[k] : k === axis ? start : 0));
  const counts = shape.map((length, k) => (k < axis ? 1 : k === axis ? (count ?? length - start) : length));
  const fits = (first: number, k: number): boolean =>
    Number.isInteger(first) && first >= 0 && counts[k] >= 0 && first + counts[k] <= shape[k];
  if (axis > shape.length || !starts.every(fits)) {
    throw new RangeError(`[${counts}] values from [${starts}] lie outside a variable of shape [${shape}]`);
  }
  return { starts, counts };
}

/** The lengths of a new variable's dimensions, once they are known to fit its data. */
export function shapeOf(content: Content, { name, dimensions, data }: NewVariable): number[] {
  const shape = dimensions.map((dimension) => content.dimensions[dimension]);
  const isSound = (dimension: string, k: number): boolean =>
    dimension === content.recordDimension ? k === 0 : shape[k] > 0;
  if (!dimensions.every(isSound) || (typeof data === "object" && data.length !== product(shape))) {
    throw new RangeError(`the dimensions (${dimensions}) of "${name}" are empty, misplaced or do not fit its data`);
  }
  return shape;
}
