import type { MpiRequest } from "./mpi.js";
import type { FaceNodes, Link } from "./part.js";
import { type Ranks, Tag } from "./ranks.js";

/** Where the numbers of a face's node lie in an array: `width` of them, `stride` apart, from the index `at`. */
export interface HaloLayout {
  readonly width: number;
  readonly stride: number;
  at(face: number, node: number): number;
}

/** The numbers that go one way along a link: where they lie, and the message that holds them. */
interface Message {
  readonly indices: Int32Array;
  readonly buffer: Float64Array;
  readonly transfer: MpiRequest;
}

/**
 * Fills the halo of an array from the ranks that own it, with one message each way for each neighbour. Other work may
 * go on between `start` and `finish`. All ranks must start their exchanges in the same order.
 */
export class Halo {
  private readonly outgoing: Message[];
  private readonly incoming: Message[];
  private readonly sends: MpiRequest[];
  private readonly receives: MpiRequest[];

  constructor(
    private readonly ranks: Ranks,
    links: readonly Link[],
    { width, stride, at }: HaloLayout,
  ) {
    const message = (pairs: FaceNodes, rank: number, direction: "sender" | "receiver"): Message => {
      const indices = new Int32Array((width * pairs.length) / 2);
      for (let k = 0; 2 * k < pairs.length; k++) {
        const first = at(pairs[2 * k], pairs[2 * k + 1]);
        for (let i = 0; i < width; i++) indices[width * k + i] = first + stride * i;
      }
      const buffer = new Float64Array(indices.length);
      return { indices, buffer, transfer: ranks.mpi[direction](buffer, rank, Tag.halo) };
    };
    this.outgoing = links.map(({ rank, sent }) => message(sent, rank, "sender"));
    this.incoming = links.map(({ rank, received }) => message(received, rank, "receiver"));
    [this.sends, this.receives] = [this.outgoing, this.incoming].map((all) => all.map(({ transfer }) => transfer));
  }

  /** The array starts at index `first` of `values`. */
  start(values: Float64Array, first = 0): void {
    for (const transfer of this.receives) transfer.start();
    // To wait only now lets a rank run a little ahead of a slower neighbour.
    this.flush();
    for (const { indices, buffer, transfer } of this.outgoing) {
      for (let k = 0; k < indices.length; k++) buffer[k] = values[first + indices[k]];
      transfer.start();
    }
  }

  /** Most libraries move a long message only while they are being called. */
  readonly poll = (): void => {
    for (const transfer of this.receives) transfer.isDone();
    for (const transfer of this.sends) transfer.isDone();
  };

  finish(values: Float64Array, first = 0): void {
    this.ranks.finish(this.receives);
    for (const { indices, buffer } of this.incoming) {
      for (let k = 0; k < indices.length; k++) values[first + indices[k]] = buffer[k];
    }
  }

  /** Waits until all that was sent has left. */
  flush(): void {
    this.ranks.finish(this.sends);
  }
}
