import { noAddressSpace } from "../../base/errors.js";
import { roomUnder } from "../../base/memory-limit.js";

/** h5wasm, which only NetCDF-4 files need. It starts asynchronously, so it cannot be imported by the bundled command. */
export let h5: typeof import("h5wasm/node");

/** What the library takes of the addresses under `ulimit -v`, if Node reserves guard regions. */
const GUARDED_BYTES = 10 * 2 ** 30;

export async function loadHdf5(): Promise<void> {
  if (h5) return;
  // Its own failure to start would be printed, and thrown where nothing can catch it.
  if (roomUnder("address") < GUARDED_BYTES) {
    try {
      new WebAssembly.Memory({ initial: 0, maximum: 0 });
    } catch {
      throw noAddressSpace("the NetCDF-4 library");
    }
  }
  const library = await import("h5wasm/node");
  // Without this the library prints its errors and carries on with whatever is in memory.
  (await library.ready).activate_throwing_error_handler();
  h5 = library;
}
