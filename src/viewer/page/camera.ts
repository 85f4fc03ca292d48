import {
  type GeoIdentityTransform,
  type GeoProjection,
  geoEquirectangular,
  geoIdentity,
  geoOrthographic,
} from "d3-geo";
import { DEGREE } from "../../base/units.js";
import type { Window } from "../../figures/view.js";
import { dot, eastNorth, fromLonLat, toLonLat, type Vec3 } from "../../sphere/vector.js";
import { type PROJECTIONS, ROW_BITS } from "./shaders.js";

export type ProjectionName = (typeof PROJECTIONS)[number];
export type Vec2 = [number, number];

/** Where the camera looks: degrees on the sphere or the mesh's own x and y, and how far in from the whole view. */
export interface Pose {
  readonly at: Vec2;
  readonly zoom: number;
}

/** At the closest, a pixel is about the spacing of single-precision vertices: 0.4 m on the Earth. */
const MOST_ZOOM = 4e4;
const LEAST_ZOOM = 0.5;

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** The view of a mesh, north or y up. Shaders have lengths in `unit`s from `origin`, so that a plane fits [-1, 1]². */
export class Camera {
  projection: ProjectionName = "globe";
  pose: Pose = { at: [0, 0], zoom: 1 };
  width = 1;
  height = 1;
  private origin: Vec3 = [0, 0, 0];
  private unit = 1;
  /** The frame that `plot` would give the mesh. */
  private window?: Window;

  /** Takes the measure of a mesh. The view of the sphere is kept, so that one mesh can follow another. */
  frame(window: Window): void {
    const isPlane = window.name === "plane";
    this.window = window;
    [this.origin, this.unit] = isPlane ? [[...window.middle, 0], Math.max(...window.reach)] : [[0, 0, 0], 1];
    if (!isPlane && this.projection !== "plane") return;
    this.projection = isPlane ? "plane" : "globe";
    this.pose = this.home();
  }

  /** The pose that shows the whole mesh. */
  home(): Pose {
    if (!this.window) return this.pose;
    const { about, middle, reach, framed } = this.window;
    if (this.projection === "plane") return { at: [...middle], zoom: 1 };
    if (!framed) return { at: this.projection === "map" ? [0, 0] : [...about], zoom: 1 };
    const widening = this.projection === "map" ? 1 / Math.max(0.1, Math.cos(about[1] * DEGREE)) : 1;
    const [x, y] = reach.map((half, axis) => half + Math.abs(middle[axis]));
    return { at: [...about], zoom: clamp(this.scaleToFit(x * widening, y) / this.wholeScale, 1, MOST_ZOOM) };
  }

  /** The pose with `point` in the middle, and about `span` of the mesh's own lengths across. */
  facing(point: Vec3, span: number): Pose {
    const zoom = (Math.min(this.width, this.height) * this.unit) / span / this.wholeScale;
    return { at: this.coordinates(point), zoom: clamp(zoom, 1, MOST_ZOOM) };
  }

  /** Takes the nearest pose to this one that keeps the mesh in sight. */
  move({ at: [x, y], zoom }: Pose): void {
    const near = clamp(zoom, LEAST_ZOOM, MOST_ZOOM);
    if (this.projection === "plane") {
      const within = (value: number, axis: number): number =>
        clamp(value, this.origin[axis] - this.unit, this.origin[axis] + this.unit);
      this.pose = { at: [within(x, 0), within(y, 1)], zoom: near };
      return;
    }
    // A map may slide until a pole is a quarter of the way into the view.
    const reach =
      this.projection === "map" ? Math.max(0, 90 - this.height / 4 / (this.wholeScale * near) / DEGREE) : 90;
    this.pose = { at: [x, near <= 1 && this.projection === "map" ? 0 : clamp(y, -reach, reach)], zoom: near };
  }

  /** Pixels to a unit. */
  get scale(): number {
    return this.wholeScale * this.pose.zoom;
  }

  /** Pixels to one of the mesh's own lengths. */
  get meshScale(): number {
    return this.scale / this.unit;
  }

  private get wholeScale(): number {
    const plane = this.window?.reach.map((half) => half / this.unit) ?? [1, 1];
    const [x, y] = { globe: [1, 1], map: [Math.PI, Math.PI / 2], plane }[this.projection];
    return this.scaleToFit(x, y);
  }

  private scaleToFit(halfWidth: number, halfHeight: number): number {
    return Math.min((0.47 * this.width) / halfWidth, (0.45 * this.height) / halfHeight);
  }

  /** Drags the picture by so many pixels. */
  pan(right: number, down: number): void {
    const { at, zoom } = this.pose;
    const step = (this.projection === "plane" ? this.unit : 1 / DEGREE) / this.scale;
    const parallel = this.projection === "globe" ? Math.max(Math.cos(at[1] * DEGREE), Math.min(1, 0.7 / zoom)) : 1;
    this.move({ at: [at[0] - (right * step) / parallel, at[1] + down * step], zoom });
  }

  /** Zooms in, keeping still what is at `pixel`. */
  magnify(factor: number, pixel: Vec2 = [this.width / 2, this.height / 2]): void {
    const anchor = this.pointAt(pixel);
    this.move({ ...this.pose, zoom: this.pose.zoom * factor });
    for (let round = 0; anchor && round < 3; round++) {
      const [x, y] = this.pixelOf(anchor) ?? pixel;
      this.pan(pixel[0] - x, pixel[1] - y);
    }
  }

  /** Longitude and latitude, or x and y. */
  coordinates(point: Vec3): Vec2 {
    return this.projection === "plane" ? [point[0], point[1]] : toLonLat(point);
  }

  /** The same view for d3, which takes `coordinates` to pixels. */
  transform(): GeoProjection | GeoIdentityTransform {
    const [x, y] = this.pose.at;
    const middle: Vec2 = [this.width / 2, this.height / 2];
    const scale = this.meshScale;
    if (this.projection === "globe") return geoOrthographic().rotate([-x, -y]).scale(scale).translate(middle);
    if (this.projection === "map")
      return geoEquirectangular().rotate([-x, 0]).center([0, y]).scale(scale).translate(middle);
    return geoIdentity()
      .reflectY(true)
      .scale(scale)
      .translate([middle[0] - scale * x, middle[1] + scale * y]);
  }

  /** Where a point is drawn, unless it is behind the globe. */
  pixelOf(point: Vec3, transform = this.transform()): Vec2 | undefined {
    if (this.projection === "globe" && dot(point, fromLonLat(...this.pose.at)) < 0) return undefined;
    return transform(this.coordinates(point)) ?? undefined;
  }

  /** The point that is drawn at a pixel, unless that is off the globe or the map. */
  pointAt(pixel: Vec2, transform = this.transform()): Vec3 | undefined {
    const [x, y] = [(pixel[0] - this.width / 2) / this.scale, (this.height / 2 - pixel[1]) / this.scale];
    if (this.projection === "globe" && Math.hypot(x, y) >= 1) return undefined;
    if (this.projection === "map" && (Math.abs(x) > Math.PI || Math.abs(y / DEGREE + this.pose.at[1]) > 90))
      return undefined;
    const place = transform.invert?.(pixel) ?? undefined;
    return place && (this.projection === "plane" ? [...place, 0] : fromLonLat(...place));
  }

  /** The middle of the view, in units, and the directions to its right and top. */
  axes(): [Vec3, Vec3, Vec3] {
    const [x, y] = this.pose.at;
    if (this.projection !== "plane") {
      const centre = fromLonLat(x, y);
      const [east] = eastNorth(fromLonLat(x, 0));
      return [centre, east, fromLonLat(x, y + 90)];
    }
    const centre: Vec3 = [(x - this.origin[0]) / this.unit, (y - this.origin[1]) / this.unit, 0];
    return [centre, [1, 0, 0], [0, 1, 0]];
  }

  /** Points as shaders take them: four single-precision numbers each. */
  toUnits(points: Float64Array): Float32Array {
    const { origin, unit } = this;
    const length = (4 * points.length) / 3;
    // The spare row saves `textureOf` a copy.
    const out = new Float32Array(length + 4 * 2 ** ROW_BITS).subarray(0, length);
    for (let i = 0; i < points.length / 3; i++) {
      for (let k = 0; k < 3; k++) out[4 * i + k] = (points[3 * i + k] - origin[k]) / unit;
    }
    return out;
  }
}
