import { checkChoice, InputError, type Noting } from "../base/errors.js";
import { checkScalar, offEdges } from "../mesh/edge-fields.js";
import { applyStencil, checkField, type StencilAt } from "../mesh/evaluate.js";
import { type Field, faceCount, type Location, type Mesh, withField } from "../mesh/mesh.js";
import type { Raster } from "../mesh/raster.js";
import { pointAt } from "../sphere/vector.js";
import {
  isConservative,
  LOCATIONS,
  NORMALISATIONS,
  type Normalisation,
  REMAP_METHODS,
  type RemapMethod,
} from "./choices.js";
import { conserve, conserveSecondOrder, type Side, type Transfer } from "./conserve.js";
import { isPartial } from "./site-map.js";
import {
  hasCells,
  linearStencils,
  type MeshSites,
  nearestFinder,
  nearestSiteStencils,
  pointsOf,
  type Sites,
  surfaceOf,
} from "./sites.js";
import { assemble, divideRows, entriesOf, WeightList, type Weights } from "./sparse.js";

export type RemapSource = Raster | { readonly mesh: Mesh; readonly field: Field };

export interface RemapSettings extends Noting {
  /** By default conservative, or linear if either side is only a set of points. */
  method?: RemapMethod;
  /** Conservative results go on faces, or the points of a ring grid. Others go on the nodes, or else the vertices. */
  at?: Location;
  /** What a partly covered cell holds: the mean over that part (`fracarea`, the default) or over the whole cell. */
  normalisation?: Normalisation;
  /** Keeps the results of `conservative2` within the range of the source values nearby. */
  bounded?: boolean;
  /** Gives each place that would be missing the nearest value that is not. */
  fill?: boolean;
  /** The faces of the mesh, if their sides are meridians and parallels. */
  boxes?: MeshSites["boxes"];
  /** Also returns the matrix. */
  weights?: boolean;
}

export interface Remapped {
  /** The target, with the field, and with `NAME_fraction` if conservative cells were only partly covered. */
  readonly mesh: Mesh;
  readonly field: Field;
  readonly method: RemapMethod;
  readonly normalisation: Normalisation;
  readonly source: Side;
  readonly target: Side;
  readonly weights?: Weights;
}

/** Puts a field from a raster or a mesh onto `mesh`, under the same name. Places that it does not reach are NaN. */
export function remap(from: RemapSource, mesh: Mesh, options: Omit<RemapSettings, "weights"> = {}): Mesh {
  return remapping(from, mesh, options).mesh;
}

/** The same, with all that a map file needs. */
export function remapping(from: RemapSource, mesh: Mesh, options: RemapSettings = {}): Remapped {
  const { name, units, longName, values } = "mesh" in from ? from.field : from;
  const source = sideOf(from);
  const { method, normalisation, target } = choose(name, source.sites, mesh, options);
  if (values.every(Number.isNaN))
    throw new InputError(`every value of "${name}" is missing. Choose another field or level`);
  const list = options.weights ? new WeightList() : undefined;
  const transfer =
    method === "conservative"
      ? conserve(source, target, normalisation, list)
      : method === "conservative2"
        ? conserveSecondOrder(source, target, { normalisation, bounded: options.bounded }, list)
        : interpolate(source, target, (method === "linear" ? linearStencils : nearestSiteStencils)(source.sites), list);

  const { location } = target;
  const field: Field = { name, location, values: transfer.target.values, units, longName };
  const missing = field.values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  if (missing > 0) {
    const outcome = options.fill ? "took the nearest value" : "are missing: --fill gives them the nearest value";
    options.note?.(`"${name}" does not reach ${missing} of ${field.values.length} places, which ${outcome}`);
    if (options.fill) fillFromNearest(transfer, list);
  }
  const cover = coverField(field, transfer.target.fractions);
  if (transfer.target.fractions?.some((share) => share > 1.001)) {
    options.note?.(
      `the cells of "${name}" overlap, so its integral counts some places twice. orbmesh info shows where`,
    );
  }
  const bare = { ...mesh, fields: mesh.fields.filter((other) => other.name !== `${name}_fraction`) };
  if (cover) options.note?.(`some cells are only partly covered: "${cover.name}" holds the share of each`);
  return {
    mesh: [field, ...(cover ? [cover] : [])].reduce(withField, bare),
    field,
    method,
    normalisation,
    source: transfer.source,
    target: transfer.target,
    weights: list && weightsOf(list, transfer),
  };
}

function weightsOf(list: WeightList, { source, divisors }: Transfer): Weights {
  const matrix = assemble(list.pieces, divisors.length, source.values.length);
  divideRows(matrix, divisors);
  return entriesOf(matrix);
}

/** The method that was asked for or else the usual one, once the other options are known to suit it. */
export function chooseMethod(
  options: Pick<RemapSettings, "method" | "normalisation" | "bounded">,
  celled: boolean,
): RemapMethod {
  const method = checkChoice("the method", options.method ?? (celled ? "conservative" : "linear"), REMAP_METHODS);
  if (isConservative(method) && !celled)
    throw new InputError("conservative remapping needs cells, and a set of points has none. Use --method linear");
  if (!isConservative(method) && options.normalisation)
    throw new InputError("--normalisation is for --method conservative. Leave it out");
  if (options.bounded && method !== "conservative2")
    throw new InputError("--bounded is for --method conservative2. Leave it out");
  return method;
}

export function sideOf(from: RemapSource): Side {
  if (!("mesh" in from)) return { sites: from, values: from.values };
  checkField(from.mesh, from.field);
  checkScalar(from.field);
  const { mesh, field } = offEdges(from.mesh, from.field);
  return { sites: { mesh, location: field.location }, values: field.values };
}

function choose(
  name: string,
  source: Sites,
  mesh: Mesh,
  options: RemapSettings,
): Pick<Remapped, "method" | "normalisation"> & { target: MeshSites } {
  if (surfaceOf(source) !== mesh.surface) {
    throw new InputError(
      `"${name}" is on a ${surfaceOf(source)} and the mesh is on a ${mesh.surface}. Bring both to one surface, or check --coordinates`,
    );
  }
  const method = chooseMethod(options, hasCells(source) && faceCount(mesh) > 0);
  const onCells = method === "conservative" || (method === "conservative2" && !mesh.nodes);
  const usual = onCells ? (mesh.rings ? "vertex" : "face") : mesh.nodes ? "node" : "vertex";
  const location = checkChoice("the location", options.at ?? usual, LOCATIONS);
  if (location === "node" ? !mesh.nodes : location === "face" && faceCount(mesh) === 0) {
    throw new InputError(`the mesh has no ${location}s. Add them with convert, or use --at vertex`);
  }
  const normalisation = checkChoice("the normalisation", options.normalisation ?? "fracarea", NORMALISATIONS);
  return { method, normalisation, target: { mesh, location, ...(location === "face" && { boxes: options.boxes }) } };
}

function interpolate(source: Side, sites: MeshSites, stencilAt: StencilAt, list?: WeightList): Transfer {
  const points = pointsOf(sites);
  const values = new Float64Array(points.length / 3);
  for (let site = 0; site < values.length; site++) {
    const stencil = stencilAt(pointAt(points, site));
    values[site] = applyStencil(stencil, source.values);
    if (!list || !stencil || Number.isNaN(values[site])) continue;
    for (let k = 0; k < stencil.indices.length; k++) {
      const [from, weight] = [stencil.indices[k], stencil.weights[k]];
      if (weight !== 0 && !Number.isNaN(source.values[from])) list.add(site, from, weight);
    }
  }
  return { source, target: { sites, values }, divisors: new Float64Array(values.length).fill(1) };
}

function fillFromNearest({ source, target, divisors }: Transfer, list?: WeightList): void {
  const nearest = nearestFinder(source.sites, (site) => !Number.isNaN(source.values[site]));
  const points = pointsOf(target.sites);
  for (let site = 0; site < target.values.length; site++) {
    if (!Number.isNaN(target.values[site])) continue;
    const from = nearest(pointAt(points, site));
    target.values[site] = source.values[from];
    divisors[site] = 1;
    list?.add(site, from, 1);
  }
}

function coverField({ name, location }: Field, fractions?: Float64Array): Field | undefined {
  if (!fractions?.some(isPartial)) return undefined;
  return {
    name: `${name}_fraction`,
    location,
    values: fractions,
    units: "1",
    longName: `share of the cell that ${name} covers`,
  };
}
