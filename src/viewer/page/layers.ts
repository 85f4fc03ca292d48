/** What WebGL draws: the bare sphere, sets of cells, and dots. */
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  FloatType,
  GLSL3,
  IntType,
  Points,
  RawShaderMaterial,
  RedFormat,
  RedIntegerFormat,
  RGBAFormat,
  Mesh as Sheet,
  Sphere,
  UnsignedByteType,
} from "three";
import type { Mesh } from "../../mesh/mesh.js";
import { indexCells } from "./cell-index.js";
import * as shaders from "./shaders.js";

export type Uniforms = Record<string, { value: unknown }>;
type TextureData = Float32Array | Int32Array | Uint8Array;

/** A table of `size` numbers an entry, as a texture. */
export function textureOf(table: TextureData, size: 1 | 4 = 1): DataTexture {
  const entries = Math.max(1, table.length / size);
  const width = Math.min(entries, 2 ** shaders.ROW_BITS);
  const height = Math.ceil(entries / width);
  const data = lengthened(table, size * width * height);
  const type = table instanceof Int32Array ? IntType : table instanceof Float32Array ? FloatType : UnsignedByteType;
  const format = size === 4 ? RGBAFormat : type === IntType ? RedIntegerFormat : RedFormat;
  const texture = new DataTexture(data, width, height, format, type);
  texture.needsUpdate = true;
  return texture;
}

/** A texture has whole rows. What fills the last is never read, so a table with room behind it needs no copy. */
function lengthened(table: TextureData, length: number): TextureData {
  const Kind = table.constructor as new (buffer: ArrayBufferLike, start?: number, length?: number) => TextureData;
  const bytes = length * table.BYTES_PER_ELEMENT;
  if (table.byteOffset + bytes <= table.buffer.byteLength) return new Kind(table.buffer, table.byteOffset, length);
  const longer = new Kind(new ArrayBuffer(bytes));
  longer.set(table);
  return longer;
}

/** Sets uniforms by name, and frees the textures that they held. */
export function assign(uniforms: Uniforms, values: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(values)) {
    uniforms[name] ??= { value };
    if (uniforms[name].value !== value && uniforms[name].value instanceof DataTexture) uniforms[name].value.dispose();
    uniforms[name].value = value;
  }
}

/** A layer lasts as long as the page and only its data change, so that its shader is compiled once. */
class SceneLayer<Drawn extends Sheet | Points> {
  readonly object: Drawn;
  private readonly uniforms: Uniforms;

  constructor(shared: Uniforms, vertexShader: string, fragmentShader: string, make: (m: RawShaderMaterial) => Drawn) {
    this.uniforms = { ...shared, tones: { value: textureOf(new Float32Array(1)) } };
    const settings = { glslVersion: GLSL3, transparent: true, depthTest: false, uniforms: this.uniforms };
    this.object = make(new RawShaderMaterial({ vertexShader, fragmentShader, ...settings }));
    this.object.frustumCulled = false;
  }

  set(values: Record<string, unknown>): void {
    assign(this.uniforms, values);
  }
}

function geometryOf(positions: Float32Array, size: number): BufferGeometry {
  const geometry = new BufferGeometry().setAttribute("position", new BufferAttribute(positions, size));
  geometry.boundingSphere = new Sphere();
  return geometry;
}

/** One triangle that covers the view. */
export class SheetLayer extends SceneLayer<Sheet> {
  constructor(shared: Uniforms, fragmentShader: string) {
    const geometry = geometryOf(Float32Array.of(-1, -1, 0, 3, -1, 0, -1, 3, 0), 3);
    super(shared, shaders.SCREEN_VERTEX, fragmentShader, (material) => new Sheet(geometry, material));
  }
}

export class CellLayer extends SheetLayer {
  private mesh?: Mesh;

  constructor(
    shared: Uniforms,
    private readonly mostRows: number,
  ) {
    super(shared, shaders.CELLS_FRAGMENT);
    this.set({ chosen: -1 });
    this.object.visible = false;
  }

  /** Draws the faces of `mesh`, or nothing. */
  show(mesh: Mesh | undefined, toUnits: (points: Float64Array) => Float32Array): void {
    if (mesh && mesh !== this.mesh) this.upload(mesh, toUnits(mesh.vertices));
    this.object.visible = mesh !== undefined;
  }

  private upload(mesh: Mesh, points: Float32Array): void {
    const table = indexCells(mesh, points);
    if (Math.max(table.length, mesh.faceVertices.length) > this.mostRows * 2 ** shaders.ROW_BITS)
      throw new Error('This mesh is too large for the graphics card. "orbmesh plot" can draw it');
    this.mesh = mesh;
    this.set({
      table: textureOf(table),
      offsets: textureOf(mesh.faceOffsets),
      corners: textureOf(mesh.faceVertices),
      points: textureOf(points, 4),
    });
  }
}

export class DotLayer extends SceneLayer<Points> {
  points?: Float64Array;

  constructor(shared: Uniforms) {
    super(shared, shaders.DOTS_VERTEX, shaders.DOTS_FRAGMENT, (material) => new Points(new BufferGeometry(), material));
    this.object.visible = false;
  }

  /** Draws a dot at each of `points`, or nothing. */
  show(points: Float64Array | undefined, toUnits: (points: Float64Array) => Float32Array): void {
    this.object.visible = points !== undefined;
    if (!points || points === this.points) return;
    this.points = points;
    this.object.geometry.dispose();
    this.object.geometry = geometryOf(toUnits(points), 4);
  }
}
