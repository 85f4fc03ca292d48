/** Parses the header of a classic NetCDF file, and checks it against the file's size before anything is believed. */
import { InputError } from "../../base/errors.js";
import { readInto } from "../files.js";
import type { Source } from "../format.js";
import { bytesOf, type ClassicVersion, decodeInPlace, padded, recordSize, TAGS, TYPE_CODES } from "./classic-layout.js";
import { damaged } from "./damage.js";
import { type Attributes, type DataType, type Numbers, product, TYPES, type VariableHeader } from "./dataset.js";

const MAX_NAME_BYTES = 4096;
const MAX_RANK = 1024;
const MAX_ATTRIBUTE_BYTES = 2 ** 28;

export interface StoredVariable extends VariableHeader {
  readonly inRecords: boolean;
  readonly begin: number;
  /** Of the whole variable, or of one record of it, without padding. */
  readonly bytes: number;
}

export interface Header {
  readonly version: ClassicVersion;
  /** The record dimension has the number of records. */
  readonly dimensions: Map<string, number>;
  readonly recordDimension?: string;
  readonly attributes: Attributes;
  readonly variables: readonly StoredVariable[];
  /** The bytes from one record to the next. */
  readonly recordBytes: number;
}

export function readHeader(source: Source): Header {
  const cursor = new Cursor(source);
  const stated = cursor.count();
  const lengths = cursor.list(TAGS.dimensions, (): [string, number] => [cursor.name(), cursor.count()]);
  const dimensions = new Map(lengths);
  const [recordDimension, another] = lengths.filter(([, length]) => length === 0).map(([name]) => name);
  if (another !== undefined) throw cursor.fault("two unlimited dimensions");
  if (dimensions.size < lengths.length) throw cursor.fault("two dimensions of one name");
  const attributes = cursor.attributes();
  const variables = cursor.list(TAGS.variables, () => readVariable(cursor, lengths));
  if (new Set(variables.map(({ name }) => name)).size < variables.length) {
    throw cursor.fault("two variables of one name");
  }

  const inRecords = variables.filter((variable) => variable.inRecords);
  const recordBytes = recordSize(inRecords.map(({ bytes }) => bytes));
  // A writer that streams leaves the count as all ones.
  const isStreamed = stated === 2 ** (8 * cursor.countBytes) - 1;
  const held = inRecords.length > 0 ? Math.max(0, Math.floor((source.size - inRecords[0].begin) / recordBytes)) : 0;
  const records = isStreamed ? held : stated;
  if (recordDimension !== undefined) dimensions.set(recordDimension, records);
  checkExtents(source, variables, cursor.position, records, recordBytes);
  return { version: cursor.version, dimensions, recordDimension, attributes, variables, recordBytes };
}

function readVariable(cursor: Cursor, lengths: readonly [string, number][]): StoredVariable {
  const name = cursor.name();
  const rank = cursor.count();
  if (rank > MAX_RANK) throw cursor.fault(`${rank} dimensions for "${name}"`);
  const own = Array.from({ length: rank }, (_, k) => {
    const dimension = lengths[cursor.count()];
    if (!dimension || (dimension[1] === 0 && k > 0)) throw cursor.fault(`an impossible dimension for "${name}"`);
    return dimension;
  });
  const attributes = cursor.attributes();
  const type = cursor.type();
  // The stated size is redundant, and wrong for a large variable.
  cursor.count();
  const begin = cursor.count(cursor.version === 1 ? 4 : 8);
  const bytes = TYPES[type].bytes * product(own.map(([, length]) => length || 1));
  return { name, type, dimensions: own.map(([key]) => key), attributes, inRecords: own[0]?.[1] === 0, begin, bytes };
}

/** Refuses variables that overlap the header or each other, or that run past the end of the file. */
function checkExtents(
  { path, size }: Source,
  variables: readonly StoredVariable[],
  headerBytes: number,
  records: number,
  recordBytes: number,
): void {
  let free = headerBytes;
  for (const { name, inRecords, begin, bytes } of variables.toSorted((a, b) => a.begin - b.begin)) {
    if (inRecords && records === 0) continue;
    if (begin < free) throw damaged(path, `the data of the variable "${name}" overlap what comes before them`);
    free = begin + bytes;
    const end = free + (inRecords ? (records - 1) * recordBytes : 0);
    if (end <= size) continue;
    throw new InputError(
      `${path} is cut short: the variable "${name}" ends at byte ${end}, and the file has ${size}. Copy or write it again`,
    );
  }
}

class Cursor {
  position = 4;
  readonly version: ClassicVersion;
  readonly countBytes: number;

  constructor(private readonly source: Source) {
    this.version = source.head[3] as ClassicVersion;
    this.countBytes = this.version === 5 ? 8 : 4;
  }

  fault(what: string): InputError {
    return damaged(this.source.path, `its NetCDF header has ${what}, before byte ${this.position}`);
  }

  count(bytes: number = this.countBytes): number {
    return this.values(bytes === 8 ? "uint64" : "uint", 1)[0];
  }

  type(): DataType {
    const type = TYPE_CODES[this.count(4) - 1];
    if (!type) throw this.fault("an unknown type");
    return type;
  }

  name(): string {
    const length = this.count();
    if (length === 0 || length > MAX_NAME_BYTES) throw this.fault(`a name of ${length} bytes`);
    return decodeText(this.values("char", length));
  }

  list<T>(tag: number, read: () => T): T[] {
    const [found, length] = [this.count(4), this.count()];
    if (found !== tag && (found !== 0 || length !== 0)) throw this.fault("a list of an unknown kind");
    const items: T[] = [];
    while (items.length < length) items.push(read());
    return items;
  }

  attributes(): Attributes {
    const entries = this.list(TAGS.attributes, () => {
      const [name, type, length] = [this.name(), this.type(), this.count()];
      if (length * TYPES[type].bytes > MAX_ATTRIBUTE_BYTES) throw this.fault(`${length} values for "${name}"`);
      const values = this.values(type, length);
      return [name, type === "char" ? decodeText(values) : values];
    });
    return Object.fromEntries(entries);
  }

  private values(type: DataType, length: number): Numbers {
    const { path, size, head } = this.source;
    const end = this.position + length * TYPES[type].bytes;
    if (end > size) {
      throw new InputError(
        `${path} is cut short: its ${size} bytes end inside the NetCDF header. Copy or write it again`,
      );
    }
    const values = new TYPES[type].array(length);
    if (end <= head.length) bytesOf(values).set(head.subarray(this.position, end));
    else readInto(this.source, bytesOf(values), this.position);
    decodeInPlace(values, type);
    this.position = padded(end);
    return values;
  }
}

/** Text without the zeros that C writers leave after it. */
export function decodeText(bytes: Numbers): string {
  const end = bytes.findLastIndex((byte) => byte !== 0) + 1;
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes.subarray(0, end));
}
