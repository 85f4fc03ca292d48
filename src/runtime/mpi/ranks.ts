import { deserialize, serialize } from "node:v8";
import { InputError, RunError } from "../../base/errors.js";
import type { Mpi, MpiRequest } from "./mpi.js";

export const Tag = { value: 1, numbers: 2, halo: 3, abort: 4 } as const;

/** Milliseconds of waiting before a rank looks for aborts and begins to nap, and its longest nap. */
const EAGER = 1;
const LONGEST_NAP = 1;
/** A nap is this share of the wait so far, so it makes no wait much longer. */
const NAP_SHARE = 1 / 32;
/** How often to ask between looks at the clock, each of which makes garbage. */
const POLLS = 32;
const ABORT_BYTES = 2048;

/** Reductions that every rank calls in the same order, and that give them all the same bits. */
export interface Reductions {
  max(value: number): number;
  /** Replaces each entry by its sum over the ranks, added in an order that depends only on their number. */
  sum(values: Float64Array): Float64Array;
}

/** The reductions of a process that runs alone. */
export const ALONE: Reductions = { max: (value) => value, sum: (values) => values };

/** Ends a rank's work for a reason that is no error. Its `cause` is a little JSON, which reaches rank 0 intact. */
export class JobAbort extends Error {
  override readonly name = "JobAbort";
}

/** An error as plain data, for another rank to throw. */
interface Failure {
  readonly kind: string;
  readonly message: string;
}

/**
 * The processes of an MPI job, of which rank 0 directs the others. Every wait can be broken by an abort, which a rank
 * that fails sends to rank 0, and rank 0 sends to all when the job is over. So no failure leaves a rank waiting.
 */
export class Ranks implements Reductions {
  readonly rank: number;
  readonly size: number;
  /** Called on rank 0 with the number of a signal that another rank was sent. */
  onSignal?: (signal: number) => void;
  /** The binomial tree that broadcasts go down and reductions come up. */
  private readonly parent: number;
  private readonly children: number[] = [];
  private readonly sleepWord = new Int32Array(new SharedArrayBuffer(4));

  constructor(readonly mpi: Mpi) {
    const { rank, size } = mpi;
    [this.rank, this.size, this.parent] = [rank, size, rank & (rank - 1)];
    for (let gap = 1; !(rank & gap) && rank + gap < size; gap *= 2) this.children.push(rank + gap);
  }

  max(value: number): number {
    return this.reduce(Float64Array.of(value), Math.max)[0];
  }

  sum(values: Float64Array): Float64Array {
    return this.reduce(values, (a, b) => a + b);
  }

  /** Sends anything that `structuredClone` can copy. */
  send(value: unknown, to: number): void {
    this.finish([this.mpi.sender(serialize(value), to, Tag.value).start()]);
  }

  receive<T>(from: number): T {
    return deserialize(this.receiveBytes(from));
  }

  /** Returns the value that rank 0 gives. */
  broadcast<T>(value?: T): T {
    const bytes = this.rank === 0 ? serialize(value) : this.receiveBytes(this.parent);
    this.passDown(bytes, Tag.value);
    return this.rank === 0 ? (value as T) : deserialize(bytes);
  }

  /** On rank 0, visits the value of each rank in turn, so that it holds only one at a time. */
  gather<T>(value: T, visit: (value: T, rank: number) => void): void {
    if (this.rank > 0) this.send(value, 0);
    else for (let rank = 0; rank < this.size; rank++) visit(rank === 0 ? value : this.receive(rank), rank);
  }

  finish(transfers: readonly MpiRequest[]): void {
    this.waitFor(() => transfers.every((transfer) => transfer.isDone()));
  }

  /** Breaks the wait of rank 0, which throws this error or `JobAbort`. */
  fail(error: unknown): void {
    if (error instanceof JobAbort) {
      if (error.cause) this.sendAbort(0, error.cause);
      return;
    }
    const known = error instanceof InputError || error instanceof RunError || error instanceof RangeError;
    const message = known ? error.message : `on rank ${this.rank}: ${error instanceof Error ? error.stack : error}`;
    this.sendAbort(0, {
      kind: known ? error.name : "Error",
      message: message.slice(0, ABORT_BYTES / 3),
    } satisfies Failure);
  }

  /** Ends the job. Rank 0 calls it when it likes, and each of the others then or after it has failed. */
  close(): void {
    if (this.rank === 0) {
      const calls = Array.from({ length: this.size - 1 }, (_, k) => this.sendAbort(k + 1, {}));
      this.waitFor(() => calls.every((call) => call.isDone()), false);
    } else {
      this.waitFor(() => this.mpi.peek(0, Tag.abort) !== undefined, false);
    }
    this.discardUnread();
    this.mpi.finalize();
  }

  private reduce(values: Float64Array, combine: (own: number, other: number) => number): Float64Array {
    const { mpi } = this;
    const other = new Float64Array(values.length);
    for (const child of this.children) {
      this.finish([mpi.receiver(other, child, Tag.numbers).start()]);
      for (let k = 0; k < values.length; k++) values[k] = combine(values[k], other[k]);
    }
    if (this.rank > 0) {
      const result = mpi.receiver(other, this.parent, Tag.numbers).start();
      this.finish([mpi.sender(values, this.parent, Tag.numbers).start(), result]);
      values.set(other);
    }
    this.passDown(values, Tag.numbers);
    return values;
  }

  /** The last child has the most ranks below it, so it is served first. */
  private passDown(data: ArrayBufferView, tag: number): void {
    this.finish([...this.children].reverse().map((child) => this.mpi.sender(data, child, tag).start()));
  }

  private receiveBytes(from: number): Uint8Array {
    this.waitFor(() => this.mpi.peek(from, Tag.value) !== undefined);
    const bytes = Buffer.allocUnsafe(this.mpi.peek(from, Tag.value) ?? 0);
    this.finish([this.mpi.receiver(bytes, from, Tag.value).start()]);
    return bytes;
  }

  /** Aborts have one length, so that it does not matter whose is taken. */
  private sendAbort(rank: number, cause: unknown): MpiRequest {
    const bytes = Buffer.alloc(ABORT_BYTES, " ");
    bytes.write(JSON.stringify(cause));
    return this.mpi.sender(bytes, rank, Tag.abort).start();
  }

  /** MPI's own waits spin, which starves other work on a shared core, and nothing can break them. */
  private waitFor(isReady: () => boolean, alert = true): void {
    if (isReady()) return;
    const began = performance.now();
    for (let polls = 1; !isReady(); polls++) {
      if (polls % POLLS !== 0) continue;
      const waited = performance.now() - began;
      if (waited < EAGER) continue;
      if (alert) this.throwIfAborted();
      Atomics.wait(this.sleepWord, 0, 0, Math.min(LONGEST_NAP, NAP_SHARE * waited));
    }
  }

  private throwIfAborted(): void {
    const { mpi } = this;
    if (mpi.peek(mpi.anyone, Tag.abort) === undefined) return;
    // The end of the job is left unread, for `close` to find.
    if (this.rank > 0) throw new JobAbort("the job is over");
    const cause = JSON.parse(this.take(ABORT_BYTES, mpi.anyone, Tag.abort).toString());
    throw "kind" in cause ? errorOf(cause) : new JobAbort("another rank aborted the job", { cause });
  }

  /** Some libraries complain of messages that were never received. */
  private discardUnread(): void {
    for (let rank = 0; rank < this.size; rank++) {
      for (const tag of Object.values(Tag)) {
        for (let bytes = this.mpi.peek(rank, tag); bytes !== undefined; bytes = this.mpi.peek(rank, tag)) {
          this.take(bytes, rank, tag);
        }
      }
    }
  }

  private take(length: number, from: number, tag: number): Buffer {
    const bytes = Buffer.alloc(length);
    const transfer = this.mpi.receiver(bytes, from, tag).start();
    this.waitFor(() => transfer.isDone(), false);
    return bytes;
  }
}

function errorOf({ kind, message }: Failure): Error {
  return new ([InputError, RunError, RangeError].find(({ name }) => name === kind) ?? Error)(message);
}
