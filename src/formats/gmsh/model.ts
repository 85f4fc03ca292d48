import type { Boundary, Field } from "../../mesh/mesh.js";
import { rowOf } from "../../mesh/transfer.js";
import type { RawCells } from "../cells/import.js";
import { FaceList } from "../text/face-list.js";
import { integers, type List, reals } from "../text/list.js";
import { indexOfTags, tagOrder } from "../text/tags.js";
import type { GmshInput } from "./input.js";
import { ELEMENT_TYPES } from "./types.js";

/** What the sections of an MSH file have said so far. */
export class GmshModel {
  readonly nodeTags = reals();
  readonly points = reals();
  readonly faceTags = reals();
  /** The names of physical curves. */
  readonly names = new Map<number, string>();
  /** For each dimension, the physical groups of each entity. */
  readonly groups = [0, 1, 2, 3].map(() => new Map<number, number[]>());
  readonly fields = new Map<string, Field>();
  private readonly faces = new FaceList();
  private readonly types = integers();
  private readonly regions = reals();
  private readonly lines = new Map<number, List<Int32Array>>();
  private readonly element = new Int32Array(121);
  private readonly finders: Partial<Record<"node" | "face", (tag: number) => number>> = {};

  constructor(private readonly input: GmshInput) {}

  reserveNodes(count: number): void {
    this.input.checkClaim(count, 8, "nodes");
    this.nodeTags.reserve(count);
    this.points.reserve(3 * count);
  }

  reserveElements(count: number, type: number): void {
    const { dimension, size = 0 } = ELEMENT_TYPES.get(type) ?? {};
    if (dimension !== 2) return;
    this.input.checkClaim(count, 2 + 2 * size, "elements");
    this.faces.reserve(count, size);
    for (const list of [this.faceTags, this.types, this.regions]) list.reserve(count);
  }

  readPoint(): void {
    for (let k = 0; k < 3; k++) {
      const value = this.input.double("a node's coordinate");
      if (!Number.isFinite(value)) this.input.fail(`a node's coordinate is ${value}. Correct it`);
      this.points.push(value);
    }
  }

  /** A function from a tag to the index of its node or face, or -1. All of them must have been read. */
  finder(of: "node" | "face"): (tag: number) => number {
    this.finders[of] ??= indexOfTags((of === "node" ? this.nodeTags : this.faceTags).toArray(), (tag) =>
      this.input.fail(`two of the ${of}s above have the tag ${tag}. Renumber one`),
    );
    return this.finders[of];
  }

  /** Reads the nodes of an element that is in these physical groups. */
  readElement(tag: number, type: number, groups: readonly number[]): void {
    const { input, element } = this;
    const { dimension, size } =
      ELEMENT_TYPES.get(type) ??
      input.fail(`an element has type ${type}, which is no point, line or face. Mesh only the surface (gmsh -2)`);
    const indexOf = this.finder("node");
    for (let k = 0; k < size; k++) {
      const node = input.size("an element's node");
      element[k] = indexOf(node);
      if (element[k] < 0) input.fail(`element ${tag} has the node ${node}, which is not in $Nodes. Correct it`);
    }
    if (dimension === 2) this.addFace(tag, type, size, groups[0] ?? 0);
    if (dimension !== 1) return;
    for (const group of groups) {
      const edges = this.lines.get(group) ?? integers();
      this.lines.set(group, edges);
      edges.push(element[0]);
      edges.push(element[1]);
    }
  }

  /** The faces in the order of their tags. A field "region" has their physical groups, if those differ. */
  toCells(): RawCells {
    const order = tagOrder(this.faceTags.toArray());
    const { faceOffsets, faceVertices } = this.faces.toArrays();
    const sorted = new FaceList();
    const isSorted = order.every((face, i) => face === i);
    for (const face of isSorted ? [] : order) {
      for (const point of rowOf(faceOffsets, faceVertices, face)) sorted.corners.push(point);
      sorted.close();
    }
    const regions = this.regions.toArray();
    if (!this.fields.has("region") && regions.some((region) => region !== regions[0])) {
      this.fields.set("region", { name: "region", location: "face", values: regions, longName: "physical surface" });
    }
    return {
      points: this.points.toArray(),
      ...(isSorted ? { faceOffsets, faceVertices } : sorted.toArrays()),
      kindOf: (cell) => ELEMENT_TYPES.get(this.types.data[order[cell]])?.kind,
      boundaries: this.boundaries(),
      fields: [...this.fields.values()].map((field) =>
        field.location === "face" ? { ...field, values: field.values.map((_, i) => field.values[order[i]]) } : field,
      ),
    };
  }

  private addFace(tag: number, type: number, size: number, region: number): void {
    const { element, faces, types, regions } = this;
    // Version 2 lists an element again for each further group that it is in.
    if (types.data[types.length - 1] === type && regions.data[regions.length - 1] !== region) {
      const before = faces.corners.data.subarray(faces.corners.length - size, faces.corners.length);
      if (before.every((point, k) => point === element[k])) return;
    }
    for (let k = 0; k < size; k++) faces.corners.push(element[k]);
    faces.close();
    this.faceTags.push(tag);
    types.push(type);
    regions.push(region);
  }

  private boundaries(): Boundary[] {
    return [...this.lines]
      .sort(([a], [b]) => a - b)
      .map(([group, edges]) => ({ name: this.names.get(group) || `physical ${group}`, edges: edges.toArray() }));
  }
}
