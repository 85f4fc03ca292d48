/** The graph partitioner of Karypis and Kumar (1998), from the system's library, by way of the optional koffi. */
import { InputError, RunError } from "../base/errors.js";
import type { Graph } from "../mesh/partition.js";
import { attempt, type Library, loadKoffi } from "../runtime/native.js";

const LIBRARY_NAMES = [
  "libmetis.so.5",
  "libmetis.so",
  "libmetis.dylib",
  "/opt/homebrew/lib/libmetis.dylib",
  "metis.dll",
];
const OPTION_COUNT = 40;
const SUCCESS = 1;
/** With fewer members to a part, k-way partitioning leaves parts empty, and recursive bisection does better. */
const FEW_MEMBERS = 50;

/** The part of each member of a graph, with the default settings of METIS. */
export function metisPartition({ offsets, neighbours }: Graph, parts: number): Int32Array {
  const library = loadMetis();
  const count = offsets.length - 1;
  // METIS 5.1 divides by zero when asked for one part.
  if (parts === 1) return new Int32Array(count);
  const indices = indexMaker(library);
  const name = count < FEW_MEMBERS * parts ? "METIS_PartGraphRecursive" : "METIS_PartGraphKway";
  const partition = library.func(name, "int", Array(13).fill("void *"));
  const owners = indices(new Int32Array(count));
  const [members, constraints, wanted, cut] = [count, 1, parts, 0].map((value) => indices(Int32Array.of(value)));
  const graph = [members, constraints, indices(offsets), indices(neighbours)];
  const status = partition(...graph, null, null, null, wanted, null, null, null, cut, owners);
  if (status !== SUCCESS) throw new RunError(`METIS failed with the code ${status}. Try --method curve`);
  return new Int32Array(count).map((_, member) => Number(owners[member]));
}

function loadMetis(): Library {
  const koffi = loadKoffi();
  if (!koffi)
    throw new InputError("METIS is loaded by the optional package koffi. Run npm install koffi, or use --method curve");
  for (const name of LIBRARY_NAMES) {
    const library = attempt(() => koffi.load(name));
    if (library) return library;
  }
  throw new InputError(
    "the METIS library is not on the library path. Install it (libmetis5 in Debian), or use --method curve",
  );
}

/** METIS is built with indices of 32 or of 64 bits. How far it fills an array of options tells which. */
function indexMaker(library: Library): (values: Int32Array) => Int32Array | BigInt64Array {
  const options = new Int32Array(2 * OPTION_COUNT);
  library.func("METIS_SetDefaultOptions", "int", ["void *"])(options);
  return options[OPTION_COUNT] === 0 ? (values) => values : (values) => BigInt64Array.from(values, BigInt);
}
