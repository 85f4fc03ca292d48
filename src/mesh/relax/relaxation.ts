/** A way to relax a mesh whose vertices and corners it may change in place. */
export interface Relaxation {
  /** The least sine that a step may leave at a face's corner, unless the corner was worse before. */
  readonly leastSine: number;
  /** Writes the move that each vertex asks for. */
  displacements(moves: Float64Array): void;
  /** The vertices whose moves from `before` must be undone. */
  spoiltVertices?(before: Float64Array): number[];
  /** Repairs the faces after a step. */
  reconnect?(): void;
}
