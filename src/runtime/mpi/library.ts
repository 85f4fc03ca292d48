/** Finds the system's MPI library, and tells which binary interface it has. */
import { existsSync, realpathSync } from "node:fs";
import { delimiter, join } from "node:path";
import { InputError } from "../../base/errors.js";
import { attempt, type Koffi, type Library, loadKoffi } from "../native.js";
import type { Launch, MpiFamily } from "./launch.js";

/** How a library spells its handles and constants. */
export interface Abi {
  readonly handle: string;
  readonly world: unknown;
  readonly byte: unknown;
  readonly anySource: number;
  /** MPI_THREAD_FUNNELED: there are threads, and only the first calls MPI. */
  readonly funneled: number;
}

/** MPICH's, which all its heirs share, and the standard one of MPI 5. */
const MPICH: Abi = { handle: "int", world: 0x44000000, byte: 0x4c00010d, anySource: -2, funneled: 1 };
const STANDARD: Abi = { handle: "uintptr_t", world: 0x101, byte: 0x247, anySource: -1, funneled: 1024 };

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

/** RTLD_NOW and RTLD_NODELETE. */
const KEEP_LOADED = 0x2 | (process.platform === "darwin" ? 0x80 : 0x1000);

/** The libraries beside the `mpiexec` of the PATH. An environment such as conda's puts no library path with it. */
function besideLauncher(names: readonly string[]): string[] {
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => folder.startsWith("/"));
  const launcher = folders.map((folder) => join(folder, "mpiexec")).find(existsSync);
  if (!launcher) return [];
  const prefix = join(realpathSync(launcher), "../..");
  return ["lib", "lib64"].flatMap((folder) => names.map((name) => join(prefix, folder, name))).filter(existsSync);
}

function open(koffi: Koffi, name: string): Library {
  // Open MPI's own plug-ins must see its symbols.
  const library = koffi.load(name, { global: true });
  library.symbol("MPI_Init_thread");
  // Open MPI 5 hooks the C library's munmap, and Node would call that hook after koffi had unloaded it.
  attempt(() => koffi.load(null).func("dlopen", "void *", ["const char *", "int"])(name, KEEP_LOADED));
  return library;
}

export function loadMpi({ family, library: named }: Launch): { library: Library; name: string; abi: Abi } {
  const koffi = loadKoffi();
  if (!koffi)
    throw new InputError("MPI is loaded by the optional package koffi. Run npm install koffi, or run without mpirun");
  // UCX tries out its memory hooks by moving the end of the heap, and malloc can be left with a page that is gone.
  process.env.UCX_MEM_EVENTS ??= "n";
  const usual = family ? LIBRARY_NAMES[family] : Object.values(LIBRARY_NAMES).flat();
  const onPath = (process.env.LD_LIBRARY_PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => (folder ? usual.map((name) => join(folder, name)).filter(existsSync) : []));
  for (const name of named ? [named] : [...onPath, ...besideLauncher(usual), ...usual]) {
    const library = attempt(() => open(koffi, name));
    if (library) return { library, name, abi: abiOf(library, name) };
  }
  const cause = named
    ? `ORBMESH_MPI names ${named}, which is not an MPI library that can be loaded`
    : `the library of ${family ?? "MPI"}, ${usual[0]}, is not on the library path`;
  throw new InputError(`${cause}. Set ORBMESH_MPI to the path of the launcher's libmpi, or to none to work alone`);
}

function abiOf(library: Library, name: string): Abi {
  // A library of MPI 5 gives -1 for the version of the standard interface, unless it has that one.
  const version = Int32Array.of(-1, -1);
  attempt(() => library.func("MPI_Abi_get_version", "int", ["void *", "void *"])(version, version.subarray(1)));
  if (version[0] === 1) return STANDARD;
  const handles = attempt(() => ["ompi_mpi_comm_world", "ompi_mpi_byte"].map((symbol) => library.symbol(symbol)));
  if (handles) return { handle: "void *", world: handles[0], byte: handles[1], anySource: -1, funneled: 1 };
  if (version[0] < 0 && !/libmpi_abi/.test(name)) return MPICH;
  throw new InputError(`${name} has a version of the MPI ABI other than 1. Set ORBMESH_MPI to the libmpi beside it`);
}
