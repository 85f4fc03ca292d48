/** Encodes classic NetCDF. It needs nothing from Node, so a browser can make the same files. */
import { type ClassicVersion, encodeCount, padded, swapInto, TAGS, TYPE_CODES } from "./classic-layout.js";
import { type Attributes, type DataType, type Numbers, product, TYPES, typeOfArray } from "./dataset.js";
import { isTyped, piecesOf, type StreamedContent, type StreamedVariable, stored, streamedShape } from "./streamed.js";

/** Small enough to stay in the processor's cache between being made, swapped and written. */
const CHUNK_BYTES = 2 ** 18;
/** It has the first so many of `TYPE_CODES`. */
const CDF2_TYPES = 6;
const MAX_CDF2_VARIABLE = 2 ** 32 - 4;

interface Placed {
  readonly variable: StreamedVariable;
  readonly shape: readonly number[];
  readonly inRecords: boolean;
  /** Of the whole variable, or of one record of it, before padding. */
  readonly bytes: number;
}

/**
 * The file's bytes, piece by piece. A piece is overwritten by the next, so copy any that is kept.
 * The container is CDF-2, or CDF-5 if a variable is too large for that, or a type is not in it.
 */
export function* encodeClassic(content: StreamedContent, version?: ClassicVersion): Generator<Uint8Array> {
  const placed = content.variables.map((variable): Placed => {
    const shape = streamedShape(content, variable);
    const inRecords = variable.dimensions.length > 0 && variable.dimensions[0] === content.recordDimension;
    return { variable, shape, inRecords, bytes: TYPES[variable.type].bytes * product(shape.slice(inRecords ? 1 : 0)) };
  });
  const isLarge =
    placed.some(({ bytes }) => bytes > MAX_CDF2_VARIABLE) ||
    Object.values(content.dimensions).some((n) => n >= 2 ** 31);
  const chosen =
    version ?? (isLarge || typesIn(content).some((type) => TYPE_CODES.indexOf(type) >= CDF2_TYPES) ? 5 : 2);
  yield encodeHeader(content, placed, chosen, encodeHeader(content, placed, chosen, 0).length);

  const buffer = new Uint8Array(CHUNK_BYTES);
  for (const one of placed.filter(({ inRecords }) => !inRecords)) {
    yield* encodeRows(one, 0, one.shape[0] ?? 1, buffer);
    yield* padding(one.bytes);
  }
  const inRecords = placed.filter((one) => one.inRecords);
  for (let record = 0; record < recordCount(content); record++) {
    for (const one of inRecords) {
      yield* encodeRows(one, record, record + 1, buffer);
      if (inRecords.length > 1) yield* padding(one.bytes);
    }
  }
}

function typesIn(content: StreamedContent): DataType[] {
  const attributes = [content, ...content.variables].flatMap((owner) => Object.values(owner.attributes));
  return [
    ...content.variables.map(({ type }) => type),
    ...attributes.flatMap((value) => (typeof value === "object" ? [typeOfArray(value)] : [])),
  ];
}

/** 64-bit integers are swapped as the doubles that have the same bits. */
function bitsOf(values: Numbers, type: DataType): Numbers {
  return type.endsWith("64") ? new Float64Array(stored(values, type).buffer) : values;
}

function recordCount({ dimensions, recordDimension }: StreamedContent): number {
  return recordDimension === undefined ? 0 : dimensions[recordDimension];
}

function padding(bytes: number): Uint8Array[] {
  return bytes % 4 === 0 ? [] : [new Uint8Array(padded(bytes) - bytes)];
}

function* encodeRows({ variable, shape }: Placed, from: number, to: number, buffer: Uint8Array): Generator<Uint8Array> {
  const step = Math.max(1, Math.floor(buffer.length / (product(shape.slice(1)) * TYPES[variable.type].bytes)));
  for (const piece of piecesOf(variable, shape, from, to, step, true)) {
    if (piece instanceof Uint8Array) yield piece;
    else yield* encodeValues(bitsOf(piece, variable.type), buffer);
  }
}

/** `values` in the file's byte order, a `buffer` at a time. */
export function* encodeValues(
  values: Numbers,
  buffer: Uint8Array = new Uint8Array(CHUNK_BYTES),
): Generator<Uint8Array> {
  const step = buffer.length / values.BYTES_PER_ELEMENT;
  for (let start = 0; start < values.length; start += step) {
    const piece = values.subarray(start, start + step);
    swapInto(buffer, piece);
    yield buffer.subarray(0, piece.byteLength);
  }
}

/** The header of a file whose data begin at byte `dataAt`. Its length does not depend on that. */
function encodeHeader(content: StreamedContent, placed: Placed[], version: ClassicVersion, dataAt: number): Uint8Array {
  const header = new HeaderWriter(version);
  const names = Object.keys(content.dimensions);
  header.count(recordCount(content));
  header.list(TAGS.dimensions, names, (name) => {
    header.text(name);
    header.count(name === content.recordDimension ? 0 : content.dimensions[name]);
  });
  header.attributes(content.attributes);
  const next = { fixed: dataAt, record: dataAt };
  for (const { inRecords, bytes } of placed) if (!inRecords) next.record += padded(bytes);
  header.list(TAGS.variables, placed, ({ variable, inRecords, bytes }) => {
    const part = inRecords ? "record" : "fixed";
    header.text(variable.name);
    header.count(variable.dimensions.length);
    for (const name of variable.dimensions) header.count(names.indexOf(name));
    header.attributes(variable.attributes, variable.type);
    header.count(TYPE_CODES.indexOf(variable.type) + 1, 4);
    header.count(padded(bytes));
    header.count(next[part], version === 1 ? 4 : 8);
    next[part] += padded(bytes);
  });
  return header.finish();
}

class HeaderWriter {
  private readonly parts: Uint8Array[];

  constructor(private readonly version: ClassicVersion) {
    this.parts = [Uint8Array.of(0x43, 0x44, 0x46, version)];
  }

  count(value: number, bytes: number = this.version === 5 ? 8 : 4): void {
    this.parts.push(encodeCount(value, bytes));
  }

  text(text: string): void {
    this.values(new TextEncoder().encode(text));
  }

  list<T>(tag: number, items: readonly T[], write: (item: T) => void): void {
    this.count(items.length > 0 ? tag : 0, 4);
    this.count(items.length);
    items.forEach(write);
  }

  attributes(attributes: Attributes, owner?: DataType): void {
    const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
    this.list(TAGS.attributes, given, ([name, value = ""]) => {
      this.text(name);
      const wide = owner?.endsWith("64") && isTyped(name) ? owner : undefined;
      const type = typeof value === "string" ? "char" : (wide ?? typeOfArray(value));
      this.count(TYPE_CODES.indexOf(type) + 1, 4);
      if (typeof value === "string") this.text(value);
      else this.values(bitsOf(value, type));
    });
  }

  finish(): Uint8Array {
    const bytes = new Uint8Array(this.parts.reduce((total, part) => total + part.length, 0));
    let at = 0;
    for (const part of this.parts) {
      bytes.set(part, at);
      at += part.length;
    }
    return bytes;
  }

  private values(values: Numbers): void {
    const bytes = new Uint8Array(padded(values.byteLength));
    swapInto(bytes, values);
    this.count(values.length);
    this.parts.push(bytes);
  }
}
