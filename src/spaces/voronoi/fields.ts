/** The arrays that hold fields: where they lie, and how long they last. */
import type { Arena } from "../../runtime/arena.js";
import type { VoronoiGeometry } from "./geometry.js";

export type VoronoiLocation = keyof VoronoiGeometry;

const PLACES = ["cells", "edges", "vertices"] as const;

export class FieldStore {
  private readonly spare: Record<VoronoiLocation, Float64Array[]> = { cells: [], edges: [], vertices: [] };
  private readonly lent: Record<VoronoiLocation, number> = { cells: 0, edges: 0, vertices: 0 };
  private depth = 0;

  constructor(
    private readonly arena: Arena,
    private readonly geometry: VoronoiGeometry,
  ) {}

  /** A field with any values in it. Within `scoped` it is a temporary, and otherwise it lasts. */
  take(place: VoronoiLocation): Float64Array {
    const { count } = this.geometry[place];
    if (this.depth === 0) return this.arena.doubles(count);
    this.spare[place][this.lent[place]] ??= this.arena.doubles(count);
    return this.spare[place][this.lent[place]++];
  }

  scoped<T>(work: () => T): T {
    const before = { ...this.lent };
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
      Object.assign(this.lent, before);
    }
  }

  /** Where `field` lies, which must be one of `places`. `what` names the argument. */
  check(what: string, field: Float64Array, ...places: VoronoiLocation[]): VoronoiLocation {
    if (!(field instanceof Float64Array && this.arena.holds(field))) {
      throw new TypeError(
        `${what} is not a field of this space. Make one with onCells, onEdges or onVertices, and copy into it with set`,
      );
    }
    const fits = (place: VoronoiLocation): boolean => this.geometry[place].count === field.length;
    const wanted = places.length > 0 ? places : PLACES;
    const place = wanted.find(fits);
    if (place) return place;
    const found = PLACES.find(fits);
    const actual = found ? `is on the ${found}` : `has ${field.length} values`;
    throw new TypeError(`${what} must be on the ${wanted.join(" or ")}, and ${actual}`);
  }
}
