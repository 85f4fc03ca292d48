/** The tags and arrays of VTK's XML files. No XML library can read them: their appended data are raw bytes. */

import { inflateSync } from "node:zlib";
import { checkCapacity, formatBytes } from "../../base/capacity.js";
import { BINARY_TYPES, type BinaryType, binaryType, viewOf } from "../text/binary.js";
import { textOf } from "../text/decode.js";
import { quoted } from "../text/lines.js";
import { type List, reals } from "../text/list.js";
import { Scanner } from "../text/scanner.js";

export interface Tag {
  /** With a slash before it if the tag closes an element. */
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly isEmpty: boolean;
}

/** Gives the next `length` bytes of an array's data. */
type Bytes = (length: number) => Buffer;

const [OPEN, CLOSE, QUOTE, APOSTROPHE] = Buffer.from(`<>"'`);
const ENTITIES = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));
const MAX_TAG = 1 << 16;
const CHUNK = 1 << 16;
/** No deflated stream holds more than this for each of its bytes. */
const MAX_INFLATION = 1032;
/** Points and cells all differ, so a real mesh unpacks to far less than this many times its file, with this to spare. */
const MAX_UNPACKING = { factor: 100, bytes: 2 ** 27 };
const REMEDY = "The file is damaged: write it again";

export class XmlInput extends Scanner {
  override flowing = true;
  comments = "";
  private littleEndian = true;
  private isDeflated = false;
  private countType: BinaryType = BINARY_TYPES.uint32;
  private unpackedBytes = 0;

  /** Takes the encoding of arrays from the VTKFile tag. */
  configure({ attributes }: Tag): void {
    const compressor = attributes.get("compressor") ?? "";
    this.isDeflated = compressor === "vtkZLibDataCompressor";
    if (compressor && !this.isDeflated)
      this.fail(`it is compressed by ${quoted(compressor)}. Save it with ZLib, or with none`);
    this.littleEndian = attributes.get("byte_order") !== "BigEndian";
    if (attributes.get("header_type") === "UInt64") this.countType = BINARY_TYPES.uint64;
  }

  /** Refuses, before any is unpacked, `count` more numbers than a compressed file of this size could mean. */
  expectNumbers(count: number, what: string): void {
    if (!this.isDeflated) return;
    this.unpackedBytes += 8 * count;
    if (this.unpackedBytes > MAX_UNPACKING.factor * this.source.size + MAX_UNPACKING.bytes) {
      const sizes = `its ${formatBytes(this.source.size)} would unpack to ${formatBytes(this.unpackedBytes)}`;
      this.fail(`with ${what}, ${sizes}, which is too much for a mesh. If the file is sound, save it uncompressed`);
    }
    checkCapacity(this.source.path, this.unpackedBytes);
  }

  /** The next tag, past any text and comments. */
  tag(): Tag {
    for (;;) {
      while (this.bytesBefore(OPEN).length > 0);
      const text = this.markup();
      if (text.startsWith("<!--") && this.comments.length < MAX_TAG) this.comments += text;
      if (/^<[!?]/.test(text)) continue;
      const pairs = [...text.matchAll(/\s([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)];
      const attributes = new Map(pairs.map(([, key, double, single]) => [key, unescaped(double ?? single)]));
      return { name: /^<(\/?[^\s/>]*)/.exec(text)?.[1] ?? "", attributes, isEmpty: text.endsWith("/>") };
    }
  }

  /** The numbers that stand as text before the next tag. */
  textArray(what: string): Float64Array {
    const values = reals();
    const label = `a number of ${what}`;
    for (this.row(label); !this.isAt("<"); this.row(label)) values.push(this.value(label));
    return values.toArray();
  }

  /** The array whose bytes start here, after their count or their table of compressed blocks. */
  binaryArray(typeName: string, isBase64: boolean, what: string, expected = Number.POSITIVE_INFINITY): Float64Array {
    const type =
      binaryType(typeName) ??
      this.fail(`${what} has the unknown type ${quoted(typeName)}. Write it as Float64 or Int32`);
    const bytes: Bytes = isBase64 ? this.base64(what) : (length) => this.bytes(length, what);
    const count = (): number => this.countType.read(viewOf(bytes(this.countType.size)), 0, this.littleEndian);
    const values = reals();
    const checkSize = (size: number, inflation: number): void => {
      this.checkClaim(size, 1 / inflation, `bytes of ${what}`);
      if (size % type.size !== 0 || size > expected * type.size)
        this.fail(`${what} cannot have ${size} bytes. ${REMEDY}`);
    };
    if (this.isDeflated) {
      const [blocks, full, last] = [count(), count(), count()];
      this.checkClaim(blocks, 4, `blocks of ${what}`);
      const total = blocks && (blocks - 1) * full + (last || full);
      checkSize(total, MAX_INFLATION);
      if (!Number.isFinite(expected)) this.expectNumbers(total / type.size, what);
      values.reserve(total / type.size);
      let rest: Buffer = Buffer.alloc(0);
      Float64Array.from({ length: blocks }, count).forEach((size, k) => {
        this.checkClaim(size, 1, `bytes of ${what}`);
        const block = this.inflate(bytes(size), (k === blocks - 1 && last) || full, what);
        rest = this.append(values, Buffer.concat([rest, block]), type);
      });
    } else {
      const size = count();
      checkSize(size, 1);
      values.reserve(size / type.size);
      for (let left = size; left > 0; left -= CHUNK) this.append(values, bytes(Math.min(left, CHUNK)), type);
    }
    return values.toArray();
  }

  /** Returns the bytes of a number that the next block completes. */
  private append(values: List<Float64Array>, bytes: Buffer, type: BinaryType): Buffer {
    const view = viewOf(bytes);
    let at = 0;
    for (; at + type.size <= bytes.length; at += type.size) values.push(type.read(view, at, this.littleEndian));
    return bytes.subarray(at);
  }

  private inflate(packed: Buffer, size: number, what: string): Buffer {
    let block: Buffer | undefined;
    try {
      block = inflateSync(packed, { maxOutputLength: size });
    } catch {
      block = undefined;
    }
    return block?.length === size ? block : this.fail(`a block of ${what} cannot be unpacked. ${REMEDY}`);
  }

  /** Writers encode the count and the data together or apart, so padding may come between them. */
  private base64(what: string): Bytes {
    let held: Buffer = Buffer.alloc(0);
    return (length) => {
      const parts = [held];
      for (let have = held.length; have < length; have += parts[parts.length - 1].length) {
        let text = "";
        const wanted = Math.min(CHUNK, 4 * Math.ceil((length - have) / 3));
        while (text.length < wanted) {
          const run = this.bytesBefore(OPEN, wanted - text.length);
          if (run.length === 0) this.fail(`${what} has fewer bytes than it declares. ${REMEDY}`);
          text += run.toString("latin1").replace(/\s+/g, "");
        }
        const part = Buffer.from(text, "base64");
        if (part.length < 0.75 * wanted - 2 || /[^\w+/=]/.test(text)) this.fail(`${what} is not base64. ${REMEDY}`);
        parts.push(part);
      }
      const all = parts.length === 1 ? held : Buffer.concat(parts);
      held = all.subarray(length);
      return all.subarray(0, length);
    };
  }

  /** From the "<" that comes next to its ">". */
  private markup(): string {
    const isComment = this.lookAhead(4) === "<!--";
    const bytes: number[] = [];
    for (let quote = 0; bytes.length < MAX_TAG; ) {
      const byte = this.byte();
      if (byte < 0) this.failAtEnd("</VTKFile>");
      bytes.push(byte);
      const ends = isComment ? String.fromCharCode(...bytes.slice(-3)) === "-->" : byte === CLOSE && !quote;
      if (ends) return textOf(Buffer.from(bytes));
      if (quote ? byte === quote : byte === QUOTE || byte === APOSTROPHE) quote = quote ? 0 : byte;
    }
    this.fail(`a tag is never closed. ${REMEDY}`);
  }
}

function unescaped(text: string): string {
  return text.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|(\w+));/gi, (whole, number, name) =>
    number ? String.fromCodePoint(Number(`0${number}`)) : (ENTITIES.get(name) ?? whole),
  );
}
