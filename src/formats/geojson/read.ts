/** A GeoJSON collection whose features are the faces of a mesh, or are points. */
import { InputError } from "../../base/errors.js";
import type { Field, Mesh } from "../../mesh/mesh.js";
import { fitsLonLat } from "../coordinates.js";
import type { ReadOptions } from "../read-options.js";
import { repairMesh } from "../repair.js";
import { FaceList } from "../text/face-list.js";
import { quoted, reading } from "../text/lines.js";
import { type List, MAX_FIELDS, reals } from "../text/list.js";
import { Scanner } from "../text/scanner.js";
import { stampIn } from "../text/stamp.js";
import { streamFeatures } from "./features.js";

/** A ring of more points than this is a coastline or the like, and not a face. */
const MAX_CORNERS = 64;
const OUTLINES = "To mesh the water round them, give the file to orbmesh grid ocean --land";

export function readGeoJson(path: string, options: ReadOptions): Mesh {
  const { found, outer } = reading(new Scanner(path), (scanner) => {
    const found = new Features(scanner);
    return { found, outer: streamFeatures(scanner, (feature, line) => found.add(feature, line)) };
  });
  const { polygons, positions, holes } = found.tally;
  if (found.hasOutlines) {
    const counts = `${polygons} polygons, ${positions} points, ${holes} ${holes === 1 ? "hole" : "holes"}`;
    throw new InputError(`${path} holds outlines (${counts}), not the faces of a mesh. ${OUTLINES}`);
  }
  const listed = member(outer, "features");
  if (!Array.isArray(listed) || listed.length !== found.count) {
    throw new InputError(
      `${path} is JSON, but not a FeatureCollection of faces or points. If it has polygons of land: ${OUTLINES}`,
    );
  }
  const points = found.points.toArray();
  const coordinates = stampIn(String(member(outer, "generator"))) ?? (fitsLonLat(points) ? "degrees" : "planar");
  const fields = found.fields((text) => options.note?.(`${path}: ${text}`));
  return repairMesh({ points, coordinates, ...found.faces.toArrays(), fields, seams: "corners" }, path, options).mesh;
}

/** A member of a JSON object, in any letter case. */
function member(object: unknown, name: string): unknown {
  if (typeof object !== "object" || object === null) return undefined;
  const members = object as Record<string, unknown>;
  return members[name] ?? Object.entries(members).find(([key]) => key.toLowerCase() === name)?.[1];
}

class Features {
  readonly points = reals();
  readonly faces = new FaceList();
  readonly tally = { polygons: 0, positions: 0, holes: 0 };
  hasOutlines = false;
  count = 0;
  private readonly columns = new Map<string, List<Float64Array>>();
  private readonly texts = new Set<string>();
  private line = 0;

  constructor(private readonly scanner: Scanner) {}

  add(feature: unknown, line: number): void {
    const geometry = member(feature, "geometry");
    if (geometry === undefined) return;
    this.line = line;
    const type = String(member(geometry, "type")).toLowerCase();
    const coordinates = member(geometry, "coordinates");
    if (type === "point") this.addPoint(coordinates);
    else if (type === "polygon") this.addFace([coordinates], member(feature, "corners"));
    else if (type === "multipolygon") this.addFace(this.listOf(coordinates), member(feature, "corners"));
    else this.fail(`a feature is a ${quoted(type)}, which is neither a face nor a point. Remove it`);
    this.count++;
    if (this.faces.count > 0 && this.faces.count < this.count)
      this.fail("both points and polygons are features. Keep one kind");
    this.addProperties(member(feature, "properties") ?? {});
  }

  /** The properties that are numbers. */
  fields(note: (text: string) => void): Field[] {
    if (this.texts.size > 0)
      note(`the properties ${[...this.texts].map(quoted).join(", ")} are not numbers, and were left out`);
    const location = this.faces.count > 0 ? "face" : "vertex";
    return [...this.columns]
      .filter(([name]) => !this.texts.has(name))
      .map(([name, values]) => ({ name, location, values: padded(values, this.count).toArray() }));
  }

  private addFace(given: unknown[], corners: unknown): void {
    const polygons = given.map((polygon) => this.listOf(polygon).map((ring) => this.listOf(ring)));
    const rings = polygons.flat();
    this.tally.polygons += polygons.length;
    this.tally.holes += rings.length - polygons.length;
    for (const { length } of rings) this.tally.positions += length;
    if (!corners && (rings.length > 1 || rings[0].length > MAX_CORNERS)) this.hasOutlines = true;
    const [first, last] = [0, -1].map((k) => this.listOf(rings[0].at(k)));
    const isClosed = first[0] === last[0] && first[1] === last[1];
    for (const position of corners ? this.listOf(corners) : rings[0].slice(0, isClosed ? -1 : undefined)) {
      this.faces.corners.push(this.points.length / 3);
      this.addPoint(position);
    }
    this.faces.close();
  }

  private addPoint(position: unknown): void {
    const [x, y] = this.listOf(position);
    if (!Number.isFinite(x) || !Number.isFinite(y))
      this.fail("a feature has a position that is not two numbers. Correct it");
    for (const value of [x, y, 0]) this.points.push(value as number);
  }

  private addProperties(properties: object): void {
    for (const [name, value] of Object.entries(properties)) {
      if (value !== null && typeof value !== "number") this.texts.add(name);
      const values = this.columns.get(name) ?? reals();
      if (this.columns.set(name, values).size > MAX_FIELDS)
        this.fail(`there are more than ${MAX_FIELDS} properties. Remove some`);
      padded(values, this.count - 1).push(typeof value === "number" ? value : Number.NaN);
    }
  }

  private listOf(value: unknown): unknown[] {
    return Array.isArray(value) && value.length > 0
      ? value
      : this.fail("a feature's coordinates are not nested as its type asks. Correct them");
  }

  private fail(message: string): never {
    this.scanner.fail(message, this.line);
  }
}

function padded(values: List<Float64Array>, length: number): List<Float64Array> {
  while (values.length < length) values.push(Number.NaN);
  return values;
}
