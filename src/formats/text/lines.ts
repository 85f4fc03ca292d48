import { formatBytes } from "../../base/capacity.js";
import { InputError } from "../../base/errors.js";
import { type BinaryType, viewOf } from "./binary.js";
import { textOf, Utf8Source } from "./decode.js";

export const LF = 10;
export const CR = 13;
/** The longest line that is held whole. Rows of numbers are not: they may be of any length. */
const MAX_LINE = 1 << 24;

/** Runs `read` on a reader, and closes its file whatever happens. */
export function reading<R extends LineReader, T>(reader: R, read: (reader: R) => T): T {
  try {
    return read(reader);
  } finally {
    reader.close();
  }
}

/** Users' text inside a message: short, quoted, and with no control character to reach the terminal. */
export function quoted(text: string): string {
  return `"${text.slice(0, 40).replace(/\p{C}/gu, "?")}${text.length > 40 ? "..." : ""}"`;
}

/** A file read line by line through a small window, whatever its size. Lines end in LF, CRLF or CR. */
export class LineReader {
  /** The line, counted from 1, of what was read last. */
  line = 1;
  /** The line that the next byte is on. */
  protected nextLine = 1;
  protected buffer = Buffer.allocUnsafe(1 << 18);
  private view = viewOf(this.buffer);
  protected at = 0;
  protected end = 0;
  /** The number of bytes that have left the window. */
  private passed = 0;
  private binary = false;
  protected readonly source: Utf8Source;

  constructor(readonly path: string) {
    this.source = new Utf8Source(path);
  }

  close(): void {
    this.source.close();
  }

  /** The rest of the current line without its ending, or nothing at the end of the file. */
  readLine(): string | undefined {
    if (!this.need(1)) return undefined;
    this.line = this.nextLine;
    let length = 0;
    do {
      const { buffer, at, end } = this;
      let i = at + length;
      while (i < end && buffer[i] !== LF && buffer[i] !== CR) i++;
      length = i - at;
      if (i < end) break;
      if (length > MAX_LINE) this.fail(`the line is longer than ${formatBytes(MAX_LINE)}. Check that the file is text`);
    } while (this.need(length + 1));
    let text = this.buffer.toString("utf8", this.at, this.at + length);
    if (text.includes("\ufffd")) text = textOf(this.buffer.subarray(this.at, this.at + length));
    this.at += length;
    this.passLineEnd();
    return text;
  }

  /** The next `length` bytes as they are, which hold until the next read. */
  bytes(length: number, what: string): Buffer {
    this.binary = true;
    if (!this.need(length)) this.failAtEnd(what);
    this.at += length;
    return this.buffer.subarray(this.at - length, this.at);
  }

  /** The next number of binary data. */
  unpack(type: BinaryType, littleEndian: boolean, what: string): number {
    this.binary = true;
    if (this.end - this.at < type.size && !this.need(type.size)) this.failAtEnd(what);
    this.at += type.size;
    return type.read(this.view, this.at - type.size, littleEndian);
  }

  /** The bytes before the next `stop`, as far as they are at hand and up to `most`. They hold until the next read. */
  bytesBefore(stop: number, most = Number.POSITIVE_INFINITY): Buffer {
    this.need(1);
    const window = this.buffer.subarray(this.at, Math.min(this.end, this.at + most));
    const found = window.indexOf(stop);
    const run = found < 0 ? window : window.subarray(0, found);
    for (let i = run.indexOf(LF); i >= 0; i = run.indexOf(LF, i + 1)) this.nextLine++;
    this.line = this.nextLine;
    this.at += run.length;
    return run;
  }

  /** The next byte, or -1 at the end of the file. */
  byte(): number {
    if (this.at === this.end && !this.need(1)) return -1;
    const byte = this.buffer[this.at];
    this.line = this.nextLine;
    if (byte !== LF && byte !== CR) this.at++;
    else this.passLineEnd();
    return byte;
  }

  atEnd(): boolean {
    return !this.need(1);
  }

  /** How many bytes have been read. */
  get position(): number {
    return this.passed + this.at;
  }

  /** Refuses a header that counts more things, of at least `bytesEach`, than the rest of the file could hold. */
  checkClaim(count: number, bytesEach: number, things: string): void {
    const left = Math.max(this.source.size - this.position, this.end - this.at);
    if (count * bytesEach > left + 1) {
      this.fail(
        `${count} ${things} are declared, but only ${formatBytes(left)} follow. The file is cut short or its count is wrong: fetch or write it again`,
      );
    }
  }

  /** Refuses the file, naming the line or, once lines have lost their meaning in binary data, the byte. */
  fail(message: string, line: number = this.line): never {
    const place = this.binary ? `byte ${this.position}` : `line ${line}`;
    throw new InputError(`${this.path}, ${place}: ${message}`);
  }

  failAtEnd(what: string): never {
    this.fail(`the file ends where ${what} should be. It is cut short: fetch or write it again`);
  }

  /** Steps over the line end that comes next, unless the file has ended. */
  protected passLineEnd(): void {
    if (this.at === this.end) return;
    if (this.buffer[this.at++] === CR && this.need(1) && this.buffer[this.at] === LF) this.at++;
    this.nextLine++;
  }

  /** Brings the next `length` bytes into the window, and says whether the file has that many. */
  protected need(length: number): boolean {
    while (this.end - this.at < length) {
      const chunk = this.source.next();
      if (chunk.length === 0) return false;
      if (this.end + chunk.length > this.buffer.length) this.makeRoom(chunk.length);
      this.end += chunk.copy(this.buffer, this.end);
    }
    return true;
  }

  private makeRoom(extra: number): void {
    const { buffer, at, end } = this;
    const wanted = 2 * (end - at + extra);
    if (wanted > buffer.length) this.buffer = Buffer.allocUnsafe(wanted);
    this.view = viewOf(this.buffer);
    this.end = buffer.copy(this.buffer, 0, at, end);
    this.passed += at;
    this.at = 0;
  }
}
