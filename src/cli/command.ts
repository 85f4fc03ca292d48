import type { Given, Options } from "../base/options.js";
import type { Ranks } from "../runtime/mpi/ranks.js";

/** One command of the command line. Its module is loaded only when it is named. */
export interface CommandSpec {
  /** Positional arguments, as `<required>` or `[optional]`, each with its help. */
  readonly arguments: Record<string, string>;
  /** An option named `output` is also `-o`. */
  readonly options: Options;
  readonly examples: readonly string[];
  /** Further help, printed above the examples. */
  readonly details?: string;
  /** `given` holds only the options that were typed, as text. `ranks` is the MPI job that this process directs. */
  run(positional: string[], given: Record<string, Given>, ranks?: Ranks): Promise<void>;
}
