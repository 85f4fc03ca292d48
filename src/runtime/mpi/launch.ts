/** What a launcher such as mpirun or srun has told this process. Reading it loads nothing. */

export type MpiFamily = "Open MPI" | "MPICH";

export interface Launch {
  readonly rank: number;
  readonly size: number;
  /** Whether it is the first rank on its machine. */
  readonly firstHere: boolean;
  /** The kind of library that the launcher most likely talks to. */
  readonly family: MpiFamily;
  /** The library that the user has named. */
  readonly library?: string;
}

/** The variables that hold the size, the rank and the rank on this machine. mpirun within Slurm sets both kinds. */
const LAUNCHERS = [
  ["OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_LOCAL_RANK"],
  ["PMI_SIZE", "PMI_RANK", "MPI_LOCALRANKID"],
  // SLURM_NTASKS would be wrong, as a batch script has it too.
  ["SLURM_STEP_NUM_TASKS", "SLURM_PROCID", "SLURM_LOCALID"],
];

/** Undefined for a process that runs alone, or that ORBMESH_MPI=none tells to act as if it did. */
export function launchOf(environment: Record<string, string | undefined>): Launch | undefined {
  const library = environment.ORBMESH_MPI || undefined;
  const names = LAUNCHERS.find(([size]) => environment[size]) ?? [];
  const [size, rank, here] = names.map((name) => Number(environment[name]));
  if (library === "none" || !(size > 1 && rank >= 0)) return undefined;
  const isOpen = names === LAUNCHERS[0] || (names === LAUNCHERS[2] && environment.PMIX_RANK !== undefined);
  const firstHere = [here, Number(environment.SLURM_LOCALID), rank].find(Number.isInteger) === 0;
  return { rank, size, firstHere, family: isOpen ? "Open MPI" : "MPICH", library };
}
