/** GeoJSON (RFC 7946): a feature for each face, one to a line, or for each point of a set of points. */
import { faceAreas } from "../../mesh/geometry.js";
import { faceCorners, faceCount, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { pointAt } from "../../sphere/vector.js";
import type { WriteOptions } from "../format.js";
import { noteLeftOut } from "../left-out.js";
import { mapPosition } from "../text/position.js";
import { stamp } from "../text/stamp.js";
import { writeText } from "../text/writer.js";
import { type LonLatPair, mapRings } from "./cut.js";

export function writeGeoJson(path: string, mesh: Mesh, { note }: WriteOptions): Promise<void> {
  const { surface, vertices } = mesh;
  const location = faceCount(mesh) > 0 ? "face" : "vertex";
  noteLeftOut("geojson", mesh, { fields: [location] }, note);
  if (surface === "plane") note?.("the geojson file has x and y in metres, where other programs will expect degrees");
  const fields = mesh.fields.filter((field) => field.location === location);
  const keys = fields.map(({ name }) => JSON.stringify(name));
  const areas = faceAreas(mesh);
  const count = faceCount(mesh) || vertexCount(mesh);
  return writeText(path, (out) => {
    out.write(
      `{"type":"FeatureCollection","generator":"${stamp(surface === "plane" ? "planar" : "degrees")}","features":[`,
    );
    for (let id = 0; id < count; id++) {
      const properties = fields.map(({ values }, k) => `${keys[k]}:${JSON.stringify(values[id])}`).join(",");
      const shape =
        location === "face"
          ? faceShape(mesh, id, areas[id] < 0)
          : geometry("Point", mapPosition(surface, pointAt(vertices, id)));
      out.write(`${id > 0 ? "," : ""}\n{"type":"Feature","id":${id},"properties":{${properties}},${shape}}`);
    }
    out.line("\n]}");
  });
}

function geometry(type: string, coordinates: unknown): string {
  return `"geometry":{"type":"${type}","coordinates":${JSON.stringify(coordinates)}}`;
}

/** Where the geometry is not just the face's corners, a foreign member has those, so that the mesh can be read back. */
function faceShape(mesh: Mesh, face: number, isInverted: boolean): string {
  const points = Array.from(faceCorners(mesh, face), (vertex) => pointAt(mesh.vertices, vertex));
  const corners = points.map((point) => mapPosition(mesh.surface, point));
  const plain = [...corners, corners[0]];
  const rings: LonLatPair[][] =
    mesh.surface === "plane"
      ? [isInverted ? plain.toReversed() : plain]
      : mapRings(isInverted ? points.toReversed() : points);
  const shape =
    rings.length === 1
      ? geometry("Polygon", rings)
      : geometry(
          "MultiPolygon",
          rings.map((ring) => [ring]),
        );
  const isPlain =
    rings.length === 1 &&
    rings[0].length === plain.length &&
    rings[0].every(([x, y], k) => x === plain[k][0] && y === plain[k][1]);
  return isPlain ? shape : `${shape},"corners":${JSON.stringify(corners)}`;
}
