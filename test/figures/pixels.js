// Reads figures back, with projections written from Snyder (1987) and not from our code.
import { createCanvas, loadImage } from "@napi-rs/canvas";
import { createMesh } from "../../src/mesh/mesh.ts";
import { fromLonLat, pointAt } from "../../src/sphere/vector.ts";

const { sin, cos, asin, atan, atan2, hypot, sqrt, abs, PI } = Math;
const degrees = (radians) => (180 * radians) / PI;

function azimuthal(x, y, distance, [lon0, lat0]) {
  const [rho, phi0] = [hypot(x, y), (lat0 * PI) / 180];
  if (rho > 1) return undefined;
  if (rho === 0) return [lon0, lat0];
  const c = distance(rho);
  const lat = asin(cos(c) * sin(phi0) + (y * sin(c) * cos(phi0)) / rho);
  return [lon0 + degrees(atan2(x * sin(c), rho * cos(phi0) * cos(c) - y * sin(phi0) * sin(c))), degrees(lat)];
}

/** From (x, y), each from -1 to 1 across the whole map, to longitude and latitude. */
export const INVERSES = {
  orthographic: (x, y, centre) => azimuthal(x, y, asin, centre),
  polar: (x, y, [lon, lat]) => azimuthal(x, y, (rho) => 2 * atan(rho), [lon, lat < 0 ? -90 : 90]),
  "plate-carree": (x, y, [lon]) => [lon + 180 * x, 90 * y],
  mollweide(x, y, [lon]) {
    if (abs(x) > sqrt(1 - y * y)) return undefined;
    return [lon + (180 * x) / cos(asin(y)), degrees(asin((2 * asin(y) + sin(2 * asin(y))) / PI))];
  },
};

export const pictureOf = ({ marks }) => marks.find(({ kind }) => kind === "picture");
export const marksNamed = ({ marks }, wanted) => marks.filter(({ name }) => name === wanted);
export const textsOf = ({ marks }) => marks.flatMap(({ text }) => text ?? []);

/** Each pixel of a picture: its x and y from -1 to 1, and its red, green, blue and alpha. */
export function* pixelsOf({ columns, rows, pixels }) {
  for (let at = 0; at < columns * rows; at++) {
    const [x, y] = [(2 * (at % columns) + 1) / columns - 1, 1 - (2 * Math.floor(at / columns) + 1) / rows];
    yield { x, y, rgba: pixels.subarray(4 * at, 4 * at + 4) };
  }
}

/** The place of a point of the page in a box, each way from -1 to 1. */
export const inBox = ({ left, top, width, height }, [x, y]) => [
  (2 * (x - left)) / width - 1,
  1 - (2 * (y - top)) / height,
];

/** The lines of a mark, each a list of [x, y]. */
export function linesOf({ paths }) {
  const lines = paths.join("").replaceAll("Z", "").split("M").slice(1);
  return lines.map((line) => line.split("L").map((point) => point.split(" ").map(Number)));
}

export function boxRound(points) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return { left, top, width: Math.max(...xs) - left, height: Math.max(...ys) - top };
}

/** The box of a drawing's frame. */
export const frameOf = (drawing) => boxRound(linesOf(marksNamed(drawing, "frame")[0]).flat());

export async function decoded(png) {
  const image = await loadImage(png);
  const context = createCanvas(image.width, image.height).getContext("2d");
  context.drawImage(image, 0, 0);
  const { data } = context.getImageData(0, 0, image.width, image.height);
  return { columns: image.width, rows: image.height, pixels: data };
}

/** `mesh` with the function `value` of xyz as a field at its nodes, or at its vertices if it has none. */
export function withFunction(mesh, value, name = "f", units = undefined) {
  const points = mesh.nodes?.positions ?? mesh.vertices;
  const values = Float64Array.from({ length: points.length / 3 }, (_, k) => value(pointAt(points, k)));
  return { ...mesh, fields: [...mesh.fields, { name, units, location: mesh.nodes ? "node" : "vertex", values }] };
}

/** A mesh of one face, with the field `f`. Corners are longitude and latitude, or x and y. */
export function oneFace(corners, surface = "sphere") {
  return createMesh({
    surface,
    vertices: Float64Array.from(corners.flatMap((pair) => (surface === "plane" ? [...pair, 0] : fromLonLat(...pair)))),
    faceOffsets: Int32Array.of(0, corners.length),
    faceVertices: Int32Array.from(corners.keys()),
    fields: [{ name: "f", location: "face", values: Float64Array.of(1) }],
  });
}

/** A run whose fields are functions of xyz and of the time in days. */
export function runOf(mesh, days, functions, series = []) {
  return {
    mesh,
    case: "made-up",
    scheme: "exact",
    times: Float64Array.from(days, (day) => 86400 * day),
    fieldNames: Object.keys(functions),
    series: series.map(([name, values]) => ({ name, longName: name, values: Float64Array.from(values) })),
    field: (name, level) => withFunction(mesh, (point) => functions[name](point, days[level]), name).fields.at(-1),
  };
}
