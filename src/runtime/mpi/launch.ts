/** What a launcher such as mpirun or srun has told this process. Reading it loads nothing. */

export type MpiFamily = "Open MPI" | "MPICH";

export interface Launch {
  readonly rank: number;
  /** Some launchers leave it to MPI to tell. */
  readonly size?: number;
  /** Whether it is the first rank on its machine. */
  readonly firstHere: boolean;
  /** The kind of library that the launcher most likely talks to, if that can be told. */
  readonly family?: MpiFamily;
  /** The library that the user has named. */
  readonly library?: string;
}

/** The variables that hold the rank, the size and the rank on this machine. */
interface Launcher {
  readonly rank: string;
  readonly size?: string;
  readonly here?: string;
  readonly family?: MpiFamily;
}

/** mpirun within Slurm sets both kinds, so the innermost launchers come first, and a rank with no size comes last. */
const LAUNCHERS: readonly Launcher[] = [
  {
    rank: "OMPI_COMM_WORLD_RANK",
    size: "OMPI_COMM_WORLD_SIZE",
    here: "OMPI_COMM_WORLD_LOCAL_RANK",
    family: "Open MPI",
  },
  { rank: "PMI_RANK", size: "PMI_SIZE", here: "MPI_LOCALRANKID", family: "MPICH" },
  { rank: "MV2_COMM_WORLD_RANK", size: "MV2_COMM_WORLD_SIZE", here: "MV2_COMM_WORLD_LOCAL_RANK", family: "MPICH" },
  { rank: "PALS_RANKID", here: "PALS_LOCAL_RANKID", family: "MPICH" },
  // SLURM_NTASKS would be wrong, as a batch script has it too.
  { rank: "SLURM_PROCID", size: "SLURM_STEP_NUM_TASKS", here: "SLURM_LOCALID" },
  { rank: "OMPI_COMM_WORLD_RANK", family: "Open MPI" },
  { rank: "PMI_RANK", here: "MPI_LOCALRANKID", family: "MPICH" },
  { rank: "PMI_ID", family: "MPICH" },
  { rank: "PMIX_RANK" },
];

/** Undefined for a process that runs alone, or that ORBMESH_MPI=none tells to act as if it did. */
export function launchOf(environment: Record<string, string | undefined>): Launch | undefined {
  const library = environment.ORBMESH_MPI || undefined;
  const count = (name = ""): number | undefined =>
    /^\d+$/.test(environment[name] ?? "") ? Number(environment[name]) : undefined;
  const launcher = LAUNCHERS.find(({ rank, size = rank }) => count(rank) !== undefined && count(size) !== undefined);
  const [rank, size] = [count(launcher?.rank), count(launcher?.size)];
  if (library === "none" || !launcher || rank === undefined || (size ?? 2) < 2) return undefined;
  const bySlurm = count("PMIX_RANK") === undefined ? "MPICH" : "Open MPI";
  const family = launcher.rank === "SLURM_PROCID" ? bySlurm : launcher.family;
  return { rank, size, firstHere: (count(launcher.here) ?? count("SLURM_LOCALID") ?? rank) === 0, family, library };
}
