/** One rank's share of a simulation. */

import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";
import type { Note } from "../base/errors.js";
import type { Domain } from "../cases/case.js";
import { withOrography } from "../cases/observed.js";
import type { StateLayout, TimedField } from "../formats/run-file.js";
import type { WaveEnvelope } from "../model/scheme.js";
import { indexIn, type Piece, type Subdomain } from "../runtime/mpi/decomposition.js";
import { Part } from "../runtime/mpi/part.js";
import { JobAbort, type Ranks } from "../runtime/mpi/ranks.js";
import { RowExchange } from "../runtime/mpi/rows.js";
import { emptySamples, type Places, type Probe, type Samples } from "../spaces/samples.js";
import type { Diagnostics } from "./diagnostics.js";
import { caseNamed } from "./modules.js";
import { orographyOnSubdomain } from "./orography.js";
import { timedFields } from "./output.js";
import { ownOf } from "./own.js";
import type { Recipe } from "./recipe.js";
import { pose, type SetUpOptions, type Simulation, start } from "./set-up.js";

/** All that a rank is told of a run. It is plain data. */
export interface RankAssignment extends Pick<SetUpOptions, "threads" | "initial"> {
  readonly piece: Piece;
  readonly recipe: Recipe;
  readonly domain: Omit<Domain, "contains">;
  readonly orography?: Subdomain;
  /** The path of the module that the command line named as the case. Each rank loads it. */
  readonly caseModule?: string;
}

/** A table that the ranks hold between them: its place among those held, and the size of the whole. */
export interface DistributedTable {
  readonly index: number;
  readonly rows: number;
  readonly width: number;
}

/** What rank 0 may ask. Every rank then calls that method, and what it returns on rank 0 is for the whole mesh. */
export type RankCommand =
  "step" | "diagnose" | "fields" | "envelope" | "hold" | "slab" | "sample" | "addProbe" | "probe" | "save" | "restore";

/** The life of every rank but 0: it takes its piece and follows orders, until the job is over or it fails. */
export async function serve(ranks: Ranks): Promise<void> {
  let signal = 0;
  for (const name of ["SIGINT", "SIGTERM"] as const) {
    process.on(name, () => {
      signal = constants.signals[name];
    });
  }
  try {
    const model = await RankModel.start(ranks, ranks.receive(0));
    for (;;) {
      // Only now can a signal arrive.
      await setImmediate();
      model.signal = signal;
      const [order, ...values] = ranks.broadcast<[RankCommand, ...unknown[]]>();
      Reflect.apply(model[order], model, values);
    }
  } catch (error) {
    ranks.fail(error);
  }
}

export class RankModel {
  /** The number of a signal that this rank was sent, or 0. */
  signal = 0;
  /** The shortest of all ranks'. */
  readonly defaultStep: number;
  private readonly model: Simulation["model"];
  private readonly ranks: Ranks;
  private readonly nodeRows: RowExchange;
  private readonly stateRows: RowExchange;
  private readonly probes: (() => Samples)[] = [];
  private readonly held: { rows: RowExchange; table: Float64Array }[] = [];

  static async start(ranks: Ranks, assignment: RankAssignment, note?: Note): Promise<RankModel> {
    const { piece, recipe, domain, orography, initial, threads = 1 } = assignment;
    const own = ownOf({ case: await caseNamed(assignment.caseModule) });
    // Rank 0 has seen to it that what must lie within the mesh does.
    const posed = await pose(recipe, { ...domain, contains: () => true }, { initial, note, own });
    const problem = orography ? withOrography(posed.problem, orographyOnSubdomain(orography)) : posed.problem;
    const part = new Part(piece, ranks);
    const simulation = await start(piece.mesh, { ...posed, problem }, { threads, note }, part);
    return new RankModel(simulation, part, posed.scheme.divisible?.state === "nodes");
  }

  private constructor(
    readonly simulation: Simulation,
    private readonly part: Part,
    stateOnNodes: boolean,
  ) {
    this.model = simulation.model;
    this.ranks = part.ranks;
    this.nodeRows = new RowExchange(part, "nodes");
    this.stateRows = stateOnNodes ? this.nodeRows : new RowExchange(part, "face nodes");
    this.defaultStep = -this.ranks.max(-this.model.defaultStep);
  }

  /** A failed step is thrown as a `JobAbort`, because the other ranks may be waiting in the middle of the step. */
  step(index: number, dt: number): void {
    const failure = this.model.step(index, dt);
    if (failure) throw new JobAbort("a step failed", { cause: failure });
    const signal = this.ranks.max(this.signal);
    if (signal) this.ranks.onSignal?.(signal);
  }

  diagnose(time: number): Diagnostics {
    return this.simulation.diagnose(time);
  }

  fields(): Samples {
    this.fillHalo();
    const { h, hs, velocity, vorticity } = this.model.fields();
    const whole = (values: Float64Array): Float64Array => this.nodeRows.gather(values);
    return { h: whole(h), hs: whole(hs), velocity: whole(velocity), vorticity: whole(vorticity) };
  }

  envelope(): WaveEnvelope | undefined {
    this.fillHalo();
    const own = this.model.envelope?.();
    return own && { height: this.nodeRows.gather(own.height), arrival: this.nodeRows.gather(own.arrival) };
  }

  /** Works out this rank's share of a time level, and keeps it for `slab`. */
  hold(): { fields: TimedField<DistributedTable>[]; state: DistributedTable } {
    this.held.length = 0;
    const keep = (rows: RowExchange, table: Float64Array): DistributedTable => {
      return { index: this.held.push({ rows, table }) - 1, rows: rows.total, width: rows.widthOf(table) };
    };
    const state = keep(this.stateRows, this.fillHalo());
    const fields = timedFields(this.simulation);
    return { fields: fields.map((field) => ({ ...field, values: keep(this.nodeRows, field.values) })), state };
  }

  slab(index: number, begin: number, end: number): Float64Array {
    const { rows, table } = this.held[index];
    return rows.gather(table, begin, end);
  }

  /** `places` are in the whole mesh, so that a point on a side is taken in the face that a lone process would take. */
  sample(points: Float64Array, places: Places): Samples {
    const own = this.ownPlaces(places);
    return this.joined(this.model.sample(points, own), places, own);
  }

  addProbe(points: Float64Array, places: Places): number {
    const own = this.ownPlaces(places);
    const probe = this.model.probe?.(points, own) ?? (() => this.model.sample(points, own));
    return this.probes.push(() => this.joined(probe(), places, own)) - 1;
  }

  probe(index: number): Samples {
    return this.probes[index]();
  }

  /** That of the whole mesh. */
  stateLayout(): StateLayout {
    const { version, parts } = this.model.stateLayout();
    return {
      version,
      parts: parts.map(([name, length]) => [name, this.stateRows.widthOf({ length }) * this.stateRows.total]),
    };
  }

  save(): Float64Array {
    return this.stateRows.gather(this.model.save());
  }

  /** Only rank 0 gives the state. */
  restore(state?: Float64Array): void {
    this.model.restore(this.stateRows.scatter(state));
  }

  /** A node's value is a mean over the faces there, so the halo needs the whole of its state. Returns the state. */
  private fillHalo(): Float64Array {
    const state = this.stateRows.fillHalo(this.model.save());
    this.model.restore(state);
    return state;
  }

  private ownPlaces(places: Places): Places {
    return places.map((place) => {
      const face = place ? indexIn(this.part.piece.mesh.faceIds, place.face) : -1;
      return place && this.part.owns(face) ? { ...place, face } : undefined;
    });
  }

  /** Each point has one owner. The others add -0, which changes no bit of any number. */
  private joined(samples: ReturnType<Probe> & Partial<Samples>, places: Places, own: Places): Samples {
    const out = emptySamples(places.length);
    const names = Object.keys(out) as (keyof Samples)[];
    const all = new Float64Array(names.reduce((length, name) => length + out[name].length, 0));
    let at = 0;
    for (const name of names) {
      const { length } = out[name];
      for (let k = 0; k < length; k++) {
        const point = Math.floor((k * places.length) / length);
        all[at++] = own[point] || !places[point] ? (samples[name]?.[k] ?? Number.NaN) : -0;
      }
    }
    this.ranks.sum(all);
    for (const name of names.reverse()) {
      at -= out[name].length;
      out[name].set(all.subarray(at, at + out[name].length));
    }
    return out;
  }
}
