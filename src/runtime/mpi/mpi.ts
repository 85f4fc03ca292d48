/** Messages by the system's MPI library. Only bytes are sent, so few of its constants are needed. */
import { InputError } from "../../base/errors.js";
import type { Library } from "../native.js";
import type { Launch } from "./launch.js";
import { loadMpi } from "./library.js";

/** More than any library's MPI_Status takes. Only the library reads it. */
const STATUS_BYTES = 64;

/** A message in one direction. `start` may be called again whenever `isDone`. Its data must be left alone till then. */
export interface MpiRequest {
  start(): MpiRequest;
  isDone(): boolean;
}

export interface Mpi {
  readonly rank: number;
  readonly size: number;
  /** Stands for the rank in a message from anyone. */
  readonly anyone: number;
  sender(data: ArrayBufferView, to: number, tag: number): MpiRequest;
  receiver(data: ArrayBufferView, from: number, tag: number): MpiRequest;
  /** The bytes in the next message from a rank, if one has come. */
  peek(from: number, tag: number): number | undefined;
  /** Gives up what has not been received, and waits for all ranks to do the same. */
  finalize(): void;
}

/** Loads the launcher's library and joins the other ranks. A failure within MPI ends the job, as is MPI's default. */
export function startMpi(launch: Launch): Mpi {
  const { library, name, abi } = loadMpi(launch);
  const { handle, world, byte, anySource, funneled } = abi;
  const bind = (call: string, ...parameters: string[]): ReturnType<Library["func"]> =>
    library.func(`MPI_${call}`, "int", parameters);
  const [answer, status] = [new Int32Array(1), new Uint8Array(STATUS_BYTES)];
  bind("Init_thread", "void *", "void *", "int", "void *")(null, null, funneled, answer);
  const [rank, size] = ["Comm_rank", "Comm_size"].map((call) => {
    bind(call, handle, "void *")(world, answer);
    return answer[0];
  });
  if (launch.size === undefined ? size <= launch.rank : size !== launch.size) {
    bind("Finalize")();
    throw new InputError(
      `the launcher started ${launch.size ?? `at least ${launch.rank + 1}`} ranks, and ${name} finds ${size}. Set ORBMESH_MPI ` +
        "to the launcher's own library, or give srun the --mpi option that fits this one",
    );
  }

  const [send, receive] = ["Isend", "Irecv"].map((call) =>
    bind(call, "void *", "int", handle, "int", "int", handle, "void *"),
  );
  const test = bind("Test", "void *", "void *", "void *");
  const probe = bind("Iprobe", "int", "int", handle, "void *", "void *");
  const count = bind("Get_count", "void *", handle, "void *");
  /** The requests in flight. Holding them keeps their data from the garbage collector. */
  const pending = new Map<Uint8Array, { data: ArrayBufferView; incoming: boolean }>();

  function transfer(post: typeof send, data: ArrayBufferView, peer: number, tag: number): MpiRequest {
    const request = Buffer.allocUnsafe(8);
    const held = { data, incoming: post === receive };
    return {
      start() {
        post(data, data.byteLength, byte, peer, tag, world, request);
        pending.set(request, held);
        return this;
      },
      isDone() {
        if (!pending.has(request)) return true;
        test(request, answer, status);
        return answer[0] !== 0 && pending.delete(request);
      },
    };
  }

  return {
    rank,
    size,
    anyone: anySource,
    sender: (data, to, tag) => transfer(send, data, to, tag),
    receiver: (data, from, tag) => transfer(receive, data, from, tag),
    peek(from, tag) {
      probe(from, tag, world, answer, status);
      if (answer[0] === 0) return undefined;
      count(status, byte, answer);
      return answer[0];
    },
    finalize() {
      for (const [request, { incoming }] of pending) {
        if (incoming) bind("Cancel", "void *")(request);
        bind("Request_free", "void *")(request);
      }
      bind("Finalize")();
    },
  };
}
