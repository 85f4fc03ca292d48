/** A simulation on the ranks of an MPI job, as rank 0 sees it: one model of the whole mesh. */

import { InputError } from "../base/errors.js";
import type { Streamed } from "../formats/netcdf/classic.js";
import type { Mesh } from "../mesh/mesh.js";
import { placesOf } from "../model/element-flow.js";
import type { Scheme } from "../model/scheme.js";
import { Decomposition } from "../runtime/mpi/decomposition.js";
import { JobAbort, type Ranks } from "../runtime/mpi/ranks.js";
import type { StepFailure } from "../runtime/step-failure.js";
import { schemes } from "../schemes/schemes.js";
import { elementMesh } from "../spaces/elements/element-mesh.js";
import type { Places } from "../spaces/samples.js";
import { orographyAtNodes } from "./orography.js";
import { type DistributedTable, type RankAssignment, type RankCommand, RankModel } from "./rank-model.js";
import type { Recipe } from "./recipe.js";
import { prepare, type SetUpOptions, type Simulation } from "./set-up.js";

/** The most rows of a table that rank 0 holds at once. */
const SLAB = 2 ** 20;

/** As `setUp`, on rank 0. The other ranks must be in `serve`. */
export async function setUpOnRanks(
  ranks: Ranks,
  mesh: Mesh,
  recipe: Recipe,
  options: SetUpOptions,
): Promise<Simulation> {
  const { scheme, assignment } = await assign(ranks, mesh, recipe, options);
  const own = await RankModel.start(ranks, assignment, options.note);
  const { model } = own.simulation;
  const order = <K extends RankCommand>(name: K, ...values: Parameters<RankModel[K]>): ReturnType<RankModel[K]> => {
    ranks.broadcast([name, ...values]);
    return Reflect.apply(own[name], own, values);
  };
  const placed = (points: Float64Array): Places =>
    placesOf(scheme.divisible?.straight ? { ...mesh, nodes: undefined } : mesh, points);
  const streamed = ({ index, rows, width }: DistributedTable): Streamed => ({
    length: rows * width,
    *slabs() {
      const size = Math.min(SLAB, Math.ceil(rows / 2));
      for (let begin = 0; begin < rows; begin += size) yield order("slab", index, begin, Math.min(rows, begin + size));
    },
  });
  return {
    ...own.simulation,
    get mesh() {
      return mesh;
    },
    diagnose: (time) => order("diagnose", time),
    distributed: {
      release() {
        mesh = own.simulation.mesh;
      },
      streamed() {
        const { fields, state } = order("hold");
        return {
          fields: fields.map((field) => ({ ...field, values: streamed(field.values) })),
          state: streamed(state),
        };
      },
    },
    model: {
      defaultStep: own.defaultStep,
      location: model.location,
      get evaluations() {
        return model.evaluations;
      },
      step: (index, dt) => failureOf(() => order("step", index, dt)),
      fields: () => order("fields"),
      envelope: model.envelope && (() => order("envelope")),
      sample: (points) => order("sample", points, placed(points)),
      probe(points) {
        const index = order("addProbe", points, placed(points));
        return () => order("probe", index);
      },
      stateLayout: () => own.stateLayout(),
      save: () => order("save"),
      restore(state) {
        ranks.broadcast(["restore" satisfies RankCommand]);
        own.restore(state);
      },
    },
  };
}

/** Checks the whole mesh, sends the other ranks their assignments, and returns this one's. */
async function assign(
  ranks: Ranks,
  mesh: Mesh,
  recipe: Recipe,
  { threads, initial, note, own }: SetUpOptions,
): Promise<{ scheme: Scheme; assignment: RankAssignment }> {
  const { scheme, domain, orography } = await prepare(mesh, recipe, { threads, note, own });
  if (!scheme.divisible) {
    const others = schemes.filter(({ divisible }) => divisible).map(({ name }) => name);
    throw new InputError(
      `the scheme ${scheme.name} cannot be divided among ranks. Run it without mpirun, or use --scheme ${others.join(" or ")}`,
    );
  }
  if (recipe.derive) {
    throw new InputError(
      "ranks cannot store derived fields. Leave --derive out: orbmesh plot and orbmesh sample derive them from the run file",
    );
  }
  const { nodes } = elementMesh(mesh, scheme.name);
  const decomposition = new Decomposition(mesh, nodes, ranks.size, note);
  const orographies = orography && [orography, orographyAtNodes(mesh, nodes, orography)];
  const { contains: _, ...plain } = domain;
  const assignmentOf = (rank: number): RankAssignment => {
    const piece = decomposition.piece(rank);
    // A scheme's own points may lie a little outside the curved faces of the halo.
    const wider = orographies && decomposition.subdomain(decomposition.around(piece.mesh.faceIds), orographies);
    return { piece, recipe, domain: plain, orography: wider, threads, initial, caseModule: own?.case?.module?.path };
  };
  for (let rank = 1; rank < ranks.size; rank++) ranks.send(assignmentOf(rank), rank);
  return { scheme, assignment: assignmentOf(0) };
}

function failureOf(work: () => void): StepFailure | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof JobAbort) return error.cause as StepFailure;
    throw error;
  }
}
