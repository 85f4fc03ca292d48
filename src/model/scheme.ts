import type { Note } from "../base/errors.js";
import { type Given, type Options, readOptions, type Values } from "../base/options.js";
import type { Equations, Problem } from "../cases/case.js";
import type { Location, Mesh } from "../mesh/mesh.js";
import type { Part } from "../runtime/mpi/part.js";
import type { RowKind } from "../runtime/mpi/rows.js";
import type { StepFailure } from "../runtime/step-failure.js";
import type { ThreadPool } from "../runtime/thread-pool.js";
import type { Patch, Places, Probe, Samples } from "../spaces/samples.js";
import type { Analysis } from "./analysis.js";
import type { SavedState } from "./state.js";
import type { RefinementSequence } from "./usual-grids.js";

/** The flow on a σ level, where h is the height of the level above the ground. */
export interface AtmosphereSamples extends Samples {
  readonly temperature: Float64Array;
  /** The pressure at the ground. */
  readonly ps: Float64Array;
}

/** The vertical structure of a model of the primitive equations. */
export interface Layers {
  /** σ in the middle of each layer, from the ground up. */
  readonly sigmas: Float64Array;
  fields(layer: number): AtmosphereSamples;
  sample(points: Float64Array, layer: number): AtmosphereSamples;
  /** The mass in kg, the total energy in J, and the integral over mass of half the square of Ertel's vorticity. */
  invariants(): { mass: number; energy: number; enstrophy: number };
}

/** At the points of `fields`: the greatest height of the surface so far, and the time at which a wave arrived, or NaN. */
export interface WaveEnvelope {
  readonly height: Float64Array;
  readonly arrival: Float64Array;
}

/** A scheme at work on one problem. Time, norms, output and restart are the simulation's business. */
export interface Model extends SavedState {
  /** A step, in seconds, that is stable and accurate for the initial flow. */
  readonly defaultStep: number;
  /** How many times it has evaluated the right-hand side. */
  readonly evaluations: number;
  /** Where on the mesh `fields` are. */
  readonly location: Location;
  /** Present if it has layers. `patches`, `fields` and `sample` then give the lowest. */
  readonly layers?: Layers;
  /** Takes step `index`, counted from 0, from time `index * dt`. Every step of a run has the same `dt`. */
  step(index: number, dt: number): StepFailure | undefined;
  /** The whole surface, part by part. Each patch holds only until the next is asked for. */
  patches(): Iterable<Patch>;
  /** The integral of h that the scheme conserves, if `patches` does not give it. */
  mass?(): number;
  /** Likewise its energy and potential enstrophy, over areas in the mesh's own units. */
  invariants?(): { energy: number; enstrophy: number };
  fields(): Samples;
  /** Present if the problem asks for it, and the scheme keeps it. */
  envelope?(): WaveEnvelope | undefined;
  /** On a C grid, the velocity across each edge of the mesh, towards its right. */
  normalVelocity?(): Float64Array;
  /** The scheme's own interpolant at a flat xyz array of points. It is NaN outside the mesh. */
  sample(points: Float64Array, places?: Places): Samples;
  /** A quicker `sample`, for points that are asked for again and again. */
  probe?(points: Float64Array, places?: Places): Probe;
}

export interface Setup {
  readonly mesh: Mesh;
  readonly problem: Problem;
  /** m²/s. It is 0 unless the scheme has that term. */
  readonly viscosity: number;
  /** The coefficient of ∇⁴, in m⁴/s, likewise. */
  readonly hyperviscosity: number;
  readonly pool: ThreadPool;
  readonly note?: Note;
  /** Present if `mesh` is one rank's piece. Then `patches` and `mass` cover only the faces that it owns. */
  readonly part?: Part;
}

/** A term that a scheme may lack. A run that needs it is then refused. */
export type Term =
  | "viscosity"
  | "hyperviscosity"
  | "forcing"
  | "friction"
  | "wind stress"
  | "changing wind"
  | "quadratic friction"
  | "open boundaries"
  | "wetting and drying";

export interface SchemeTraits<S extends Options = Options> {
  readonly name: string;
  readonly summary: string;
  /** Where the method is published, by author and year. */
  readonly paper?: string;
  /** The meshes that it takes, in words. */
  readonly meshes: string;
  /** Its usual grids, on which a comparison runs it if it is given no meshes. */
  readonly grids: readonly RefinementSequence[];
  readonly equations: readonly Equations[];
  readonly terms: readonly Term[];
  /** The keys of `--set`. */
  readonly options: S;
  /** The settings that replace its usual defaults on a problem. */
  defaults?(problem: Problem): Record<string, Given>;
  /** The least bytes of working memory on elements with this many nodes: counted in each face, and counted once. */
  leastMemory?(faceNodes: number, nodes: number): number;
  readonly analyses?: readonly Analysis[];
  /** Whether it supplies values at the edge of a region, so that it runs the cases of the whole sphere on a part of it. */
  readonly regional?: boolean;
  /**
   * Present if it runs on the pieces of a mesh with nodes. `state` is what `save` gives rows for, and `straight` says
   * that it finds points in the faces between the corners, and not in those through the nodes.
   */
  readonly divisible?: { readonly state: RowKind; readonly straight?: boolean };
}

export interface Scheme extends SchemeTraits {
  /** Refuses a mesh that it cannot take, with the command that makes one that it can. */
  start(setup: Setup, given: Record<string, Given>): Promise<Model>;
}

/** `start` imports the scheme's machinery, so that a list of schemes loads quickly. */
export function defineScheme<S extends Options>(
  traits: SchemeTraits<S>,
  start: (setup: Setup, settings: Values<S>) => Promise<Model>,
): Scheme {
  return { ...traits, start: (setup, given) => start(setup, readOptions(traits.options, given, traits.name, String)) };
}
