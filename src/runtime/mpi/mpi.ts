/** The system's MPI library, by way of the optional koffi. Only bytes are sent, so few of its constants are needed. */
import { createRequire } from "node:module";
import { InputError } from "../../base/errors.js";
import type { Launch, MpiFamily } from "./launch.js";

/** The little of koffi that is used, written out so that the package builds without it. */
interface Library {
  func(name: string, result: string, parameters: string[]): (...values: unknown[]) => number;
  symbol(name: string): unknown;
}

/** How a library spells its handles: Open MPI's are addresses, and MPICH's are numbers that all its heirs share. */
interface Abi {
  readonly handle: string;
  readonly world: unknown;
  readonly byte: unknown;
  readonly anySource: number;
}

const MPICH: Abi = { handle: "int", world: 0x44000000, byte: 0x4c00010d, anySource: -2 };

const LIBRARY_NAMES: Record<MpiFamily, string[]> = {
  "Open MPI": ["libmpi.so.40", "libmpi.40.dylib", "/opt/homebrew/lib/libmpi.40.dylib"],
  MPICH: [
    "libmpi.so.12",
    "libmpich.so.12",
    "libmpi_cray.so.12",
    "libmpi.12.dylib",
    "/opt/homebrew/lib/libmpi.12.dylib",
  ],
};

/** MPI_THREAD_FUNNELED: there are threads, and only the first calls MPI. */
const FUNNELED = 1;
/** More than any library's MPI_Status takes. Only the library reads it. */
const STATUS_BYTES = 64;

/** A message in one direction. `start` may be called again whenever `isDone`. Its data must be left alone till then. */
export interface Transfer {
  start(): Transfer;
  isDone(): boolean;
}

export interface Mpi {
  readonly rank: number;
  readonly size: number;
  /** Stands for the rank in a message from anyone. */
  readonly anyone: number;
  sender(data: ArrayBufferView, to: number, tag: number): Transfer;
  receiver(data: ArrayBufferView, from: number, tag: number): Transfer;
  /** The bytes in the next message from a rank, if one has come. */
  peek(from: number, tag: number): number | undefined;
  /** Gives up what has not been received, and waits for all ranks to do the same. */
  finalize(): void;
}

/** Loads the launcher's library and joins the other ranks. A failure within MPI ends the job, as is MPI's default. */
export function startMpi(launch: Launch): Mpi {
  const { library, name } = loadLibrary(launch);
  const { handle, world, byte, anySource } = abiOf(library);
  const bind = (call: string, ...parameters: string[]): ReturnType<Library["func"]> =>
    library.func(`MPI_${call}`, "int", parameters);
  const [answer, status] = [new Int32Array(1), new Uint8Array(STATUS_BYTES)];
  bind("Init_thread", "void *", "void *", "int", "void *")(null, null, FUNNELED, answer);
  const [rank, size] = ["Comm_rank", "Comm_size"].map((call) => {
    bind(call, handle, "void *")(world, answer);
    return answer[0];
  });
  if (size !== launch.size) {
    bind("Finalize")();
    throw new InputError(
      `the launcher started ${launch.size} ranks, and ${name} finds ${size}. Set ORBMESH_MPI to the launcher's own ` +
        "library, or give srun the --mpi option that fits this one",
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

  function transfer(post: typeof send, data: ArrayBufferView, peer: number, tag: number): Transfer {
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

function loadLibrary({ family, library: named }: Launch): { library: Library; name: string } {
  let koffi: { load(name: string, options: { global: boolean }): Library };
  try {
    koffi = createRequire(import.meta.url)("koffi");
  } catch {
    throw new InputError("MPI is loaded by the optional package koffi. Run npm install koffi, or run without mpirun");
  }
  const names = named ? [named] : LIBRARY_NAMES[family];
  for (const name of names) {
    try {
      // Open MPI's own plug-ins must see its symbols.
      const library = koffi.load(name, { global: true });
      library.symbol("MPI_Init_thread");
      return { library, name };
    } catch {}
  }
  const cause = named
    ? `ORBMESH_MPI names ${named}, which is not an MPI library that can be loaded`
    : `the library of ${family}, ${names[0]}, is not on the library path`;
  throw new InputError(`${cause}. Set ORBMESH_MPI to the path of the launcher's libmpi`);
}

function abiOf(library: Library): Abi {
  try {
    const [world, byte] = ["ompi_mpi_comm_world", "ompi_mpi_byte"].map((name) => library.symbol(name));
    return { handle: "void *", world, byte, anySource: -1 };
  } catch {
    return MPICH;
  }
}
