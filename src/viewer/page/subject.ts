import { once } from "../../base/once.js";
import { windowOf } from "../../figures/framing.js";
import { meshOf, type PlottedField, quantityNames, quantityOf } from "../../figures/quantities.js";
import type { Window } from "../../figures/view.js";
import { delaunay } from "../../mesh/delaunay/delaunay.js";
import { dual } from "../../mesh/dual.js";
import { diamondsOf } from "../../mesh/edge-fields.js";
import { type StencilAt, stencilsOf } from "../../mesh/evaluate.js";
import { faceCentres } from "../../mesh/geometry.js";
import { locator } from "../../mesh/locate.js";
import { faceCount, type Location, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { measuresOf } from "../../mesh/quality/quality.js";
import { norm, pointAt, subtract } from "../../sphere/vector.js";
import { latticeOf, outlinesOf } from "./lattice.js";
import { boundaryLines } from "./lines.js";
import type { LoadingRun } from "./parts.js";

/** The levels of a run that fix a colour scale and the length of arrows, so that neither jumps during playback. */
const SAMPLED_LEVELS = 5;
/** Its multiples fall in step with no pattern of faces. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The mesh or run on show, and what is worked out from it: each thing once, when it is first needed. */
export class Subject {
  readonly mesh: Mesh;
  readonly run?: LoadingRun;
  readonly hasFaces: boolean;
  readonly fieldNames: string[];
  readonly measureNames: string[];
  /** The run's time level, which has been loaded. */
  level = 0;
  readonly locate = once(() => locator(this.mesh));
  readonly outlines = once(() => outlinesOf(this.mesh));
  readonly diamonds = once(() => outlinesOf(diamondsOf(this.mesh)));
  readonly lattice = once(() => this.mesh.nodes && latticeOf(this.mesh, this.mesh.nodes));
  readonly dual = once(() => dual(this.hasFaces ? this.mesh : delaunay(this.mesh)));
  readonly boundaries = once(() => boundaryLines(this.mesh));
  readonly centres = once(() => faceCentres(this.mesh));
  readonly window = once(() => windowOf(this.mesh, {}, "orthographic"));
  readonly spacing = once(() => spacingOf(this.mesh, this.window()));
  private readonly stencils = new Map<Location, StencilAt>();
  private readonly measured = new Map<string, PlottedField>();

  constructor(readonly source: Mesh | LoadingRun) {
    this.mesh = meshOf(source);
    this.run = "load" in source ? source : undefined;
    this.hasFaces = faceCount(this.mesh) > 0;
    const stored = (name: string): boolean => this.mesh.fields.some((field) => field.name === name);
    this.measureNames = measuresOf(this.mesh).flatMap(({ name }) => (stored(name) ? [] : [name]));
    this.fieldNames = quantityNames(source).filter((name) => !this.measureNames.includes(name));
  }

  /** The nodes, or the vertices if there are none. */
  get points(): Float64Array {
    return this.mesh.nodes?.positions ?? this.mesh.vertices;
  }

  /** The xyz of the places that hold a field's values. */
  placesOf(location: Location): Float64Array {
    return location === "face" ? this.centres() : location === "node" ? this.points : this.mesh.vertices;
  }

  stencilsAt(location: Location): StencilAt {
    const stencils = this.stencils.get(location) ?? stencilsOf(this.mesh, location, this.locate());
    this.stencils.set(location, stencils);
    return stencils;
  }

  quantity(name: string, level = this.level): PlottedField {
    const quantity = this.measured.get(name) ?? quantityOf(this.source, name, level);
    if (this.measureNames.includes(name)) this.measured.set(name, quantity);
    return quantity;
  }

  /** What `summarise` makes of a quantity at each of a few times spread over the run. */
  async survey<T>(name: string, summarise: (values: Float64Array) => T): Promise<T[]> {
    const last = this.run && this.fieldNames.includes(name) ? this.run.times.length - 1 : 0;
    const summaries: T[] = [];
    for (let k = 0; k < Math.min(SAMPLED_LEVELS, last + 1); k++) {
      const level = last < SAMPLED_LEVELS ? k : Math.round((k * last) / (SAMPLED_LEVELS - 1));
      await this.run?.load(level);
      summaries.push(summarise(this.quantity(name, level).values));
    }
    await this.run?.load(this.level);
    return summaries;
  }
}

/** The usual distance between nodes or vertices: from the median of some sides, or else from the room that points have. */
function spacingOf(mesh: Mesh, { framed, reach }: Window): number {
  const { vertices, faceOffsets, faceVertices, nodes } = mesh;
  const faces = faceCount(mesh);
  if (faces === 0) {
    return Math.sqrt((framed ? 4 * reach[0] * reach[1] : 4 * Math.PI) / vertexCount(mesh));
  }
  const sides = Float64Array.from({ length: 101 }, (_, k) => {
    const first = faceOffsets[Math.floor(((k * GOLDEN) % 1) * faces)];
    return norm(subtract(pointAt(vertices, faceVertices[first]), pointAt(vertices, faceVertices[first + 1])));
  });
  return sides.sort()[50] / (nodes?.order ?? 1);
}
