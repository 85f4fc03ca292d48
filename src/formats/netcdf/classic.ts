/** Classic NetCDF files on disk: reading by position, and changing one in place. */

import { closeSync, fdatasyncSync } from "node:fs";
import { InputError } from "../../base/errors.js";
import { fileError, openSource, readInto, writeAll } from "../files.js";
import type { Source } from "../format.js";
import { lockInPlace } from "../output/hold.js";
import { encodeValues } from "./classic-encode.js";
import { type Header, readHeader, type StoredVariable } from "./classic-header.js";
import { bytesOf, decodeInPlace, encodeCount, padded, RECORD_COUNT_AT } from "./classic-layout.js";
import { allocate } from "./damage.js";
import { blockOf, type Dataset, type Numbers, product, TYPES, type Variable } from "./dataset.js";

/** Values are read and swapped in pieces of this many, which keeps them in the cache. */
const PIECE = 2 ** 16;

/** Values that are too many to hold at once, and come in consecutive slabs. */
export interface Streamed {
  readonly length: number;
  slabs(): Iterable<Float64Array>;
}

/** A classic file that can be changed in place. What is read from it shows the changes. */
export interface UpdatableDataset extends Dataset {
  /**
   * Adds a record, with the values of every record variable by name. They reach the disk before the count of records
   * does, so the file is valid whenever the process or the machine stops.
   */
  append(record: Readonly<Record<string, Numbers | Streamed>>): void;
  /** Replaces whole rows of a variable from index `start` of its first dimension. */
  overwrite(name: string, values: Numbers | Streamed, start?: number): void;
  /** Forgets every record after the first `count`. */
  keepRecords(count: number): void;
  /** Waits until all that was written is on the disk. */
  sync(): void;
}

export function isClassic(head: Uint8Array): boolean {
  return head[0] === 0x43 && head[1] === 0x44 && head[2] === 0x46 && [1, 2, 5].includes(head[3]);
}

/** The dataset in a classic file. Closing it closes `source`. */
export function classicDataset(source: Source, header: Header = readHeader(source)): Dataset {
  const { dimensions, recordDimension, attributes } = header;
  const variables = new Map(header.variables.map((stored) => [stored.name, variableOf(source, header, stored)]));
  const close = (): void => closeSync(source.descriptor);
  return { path: source.path, dimensions, recordDimension, attributes, variables, close };
}

function variableOf(source: Source, header: Header, stored: StoredVariable): Variable {
  const { name, type, dimensions, attributes } = stored;
  return {
    name,
    type,
    dimensions,
    attributes,
    get shape() {
      return dimensions.map((dimension) => header.dimensions.get(dimension) ?? 0);
    },
    read(start, count, leading) {
      const { shape } = this;
      const { starts, counts } = blockOf(shape, start, count, leading);
      const values = allocate(source.path, name, type, product(counts));
      const first = starts.reduce((offset, index, k) => offset * shape[k] + index, 0);
      for (const [piece, position] of piecesOf(header, stored, values, first)) {
        readInto(source, bytesOf(piece), position);
        decodeInPlace(piece, type);
      }
      return values;
    },
  };
}

/** Cuts `values`, which are a variable's from its value `first` on, into pieces that lie together in the file. */
function* piecesOf(
  header: Header,
  stored: StoredVariable,
  values: Numbers,
  first: number,
): Generator<[Numbers, number]> {
  const { bytes } = TYPES[stored.type];
  const perRecord = stored.bytes / bytes;
  for (let done = 0; done < values.length; ) {
    const record = Math.floor((first + done) / perRecord);
    const within = (first + done) % perRecord;
    const piece = values.subarray(done, done + Math.min(PIECE, perRecord - within));
    yield [piece, stored.begin + record * header.recordBytes + within * bytes];
    done += piece.length;
  }
}

/** Opens a classic file to read and change. No other writer gets at it until it is closed. */
export function openForUpdate(path: string): UpdatableDataset {
  const lock = lockInPlace(path);
  let source: Source | undefined;
  const close = (): void => {
    lock.release();
    if (source) closeSync(source.descriptor);
  };
  try {
    source = openSource(path, "write");
    if (!isClassic(source.head)) {
      throw new InputError(`${path} cannot be added to, as it is not classic NetCDF. Convert it with nccopy -k cdf5`);
    }
    const header = readHeader(source);
    return { ...classicDataset(source, header), ...updatesOf(source, header, lock.renew), close };
  } catch (error) {
    close();
    throw error;
  }
}

function updatesOf(
  { path, descriptor }: Source,
  header: Header,
  renewLock: () => void,
): Omit<UpdatableDataset, keyof Dataset> {
  const { dimensions, recordDimension = "", variables } = header;
  const records = (): number => dimensions.get(recordDimension) ?? 0;
  const guarded = (work: () => void): void => {
    try {
      renewLock();
      work();
    } catch (error) {
      throw fileError(error, "write", path);
    }
  };
  const put = (stored: StoredVariable, given: Numbers | Streamed, first: number): void => {
    for (const slab of "slabs" in given ? given.slabs() : [given]) {
      putSlab(stored, slab, first);
      first += slab.length;
    }
  };
  const putSlab = (stored: StoredVariable, given: Numbers, first: number): void => {
    if (stored.type.endsWith("int64")) throw new RangeError(`"${stored.name}" has a type that is only read`);
    const { array } = TYPES[stored.type];
    const buffer = new Uint8Array(8 * Math.min(PIECE, given.length));
    for (const [piece, position] of piecesOf(
      header,
      stored,
      given instanceof array ? given : new array(given),
      first,
    )) {
      for (const bytes of encodeValues(piece, buffer)) guarded(() => writeAll(descriptor, bytes, position));
    }
  };
  const sync = (): void => guarded(() => fdatasyncSync(descriptor));
  const setRecords = (count: number): void => {
    guarded(() => writeAll(descriptor, encodeCount(count, header.version === 5 ? 8 : 4), RECORD_COUNT_AT));
    dimensions.set(recordDimension, count);
  };
  return {
    sync,
    append(record) {
      const inRecords = variables.filter((stored) => stored.inRecords);
      if (inRecords.length === 0) throw new RangeError(`${path} has no record variables`);
      for (const { name, type, bytes } of inRecords) {
        const length = bytes / TYPES[type].bytes;
        if (record[name]?.length !== length) throw new RangeError(`"${name}" needs ${length} values`);
      }
      for (const stored of inRecords) {
        put(stored, record[stored.name], records() * record[stored.name].length);
        const padding = new Uint8Array(inRecords.length > 1 ? padded(stored.bytes) - stored.bytes : 0);
        guarded(() => writeAll(descriptor, padding, stored.begin + records() * header.recordBytes + stored.bytes));
      }
      sync();
      setRecords(records() + 1);
    },
    overwrite(name, values, start = 0) {
      const stored = variables.find((variable) => variable.name === name);
      if (!stored) throw new RangeError(`${path} has no variable "${name}"`);
      const [rows = 1, ...rest] = stored.dimensions.map((dimension) => dimensions.get(dimension) ?? 0);
      blockOf([rows], start, values.length / product(rest));
      put(stored, values, start * product(rest));
    },
    keepRecords: (count) => setRecords(Math.min(count, records())),
  };
}
