import { writeSync } from "node:fs";
import { renewLocks } from "../output/lock.js";
import { replaceFile } from "../output/replace.js";

const BUFFER = 1 << 18;
const pause = new Int32Array(new SharedArrayBuffer(4));

/** Replaces `path` with what `write` produces, which goes to the disk as it comes. */
export function writeText(path: string, write: (out: TextWriter) => void | Promise<void>): Promise<void> {
  return replaceFile(path, async (descriptor) => {
    const out = new TextWriter(descriptor);
    await write(out);
    out.flush();
  });
}

/** Buffered output in UTF-8. A number in a template literal has the fewest digits that read back as the same. */
export class TextWriter {
  private readonly buffer = Buffer.allocUnsafe(BUFFER);
  private length = 0;
  /** Short strings are joined first, since each call to encode one costs more than its bytes do. */
  private pending = "";

  constructor(private readonly descriptor: number) {}

  write(text: string): void {
    this.pending += text;
    if (this.pending.length > 4096) this.encode();
  }

  line(text = ""): void {
    this.write(`${text}\n`);
  }

  flush(): void {
    this.encode();
    this.drain();
  }

  private encode(): void {
    const { pending } = this;
    this.pending = "";
    if (this.length + 3 * pending.length > BUFFER) this.drain();
    if (3 * pending.length > BUFFER) this.send(Buffer.from(pending));
    else this.length += this.buffer.write(pending, this.length);
  }

  private drain(): void {
    this.send(this.buffer.subarray(0, this.length));
    this.length = 0;
  }

  private send(bytes: Buffer): void {
    renewLocks();
    for (let done = 0; done < bytes.length; ) {
      try {
        done += writeSync(this.descriptor, bytes, done);
      } catch (error) {
        // A full pipe takes more once its reader has caught up.
        if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
        Atomics.wait(pause, 0, 0, 5);
      }
    }
  }
}

/** Indices as the formats that count from 1 list them, each after a blank. */
export function fromOne(indices: Int32Array): string {
  let text = "";
  for (let k = 0; k < indices.length; k++) text += ` ${indices[k] + 1}`;
  return text;
}
