import { byName, InputError } from "../../base/errors.js";
import { DEGREE } from "../../base/units.js";
import { depthOf, longWaveSpeed } from "../depth.js";
import { type Field, faceCount, faceSize, type Mesh } from "../mesh.js";
import { centredness, nonOrthogonality } from "./centring.js";
import { Survey } from "./survey.js";
import { centroidOffsets, dualRatios, isTriangles } from "./voronoi.js";

/** One number for each face, by which a mesh is judged or coloured. */
export interface QualityMeasure {
  readonly name: string;
  readonly longName: string;
  /** "1" for a ratio. Lengths on the sphere are those of the Earth. */
  readonly units: string;
  /** The end of the range at which the worst faces lie. Small faces count as worse, since they limit the step. */
  readonly worse: "low" | "high";
  readonly needsNodes?: boolean;
  readonly needsDepth?: boolean;
  values(survey: Survey): Float64Array;
}

export const qualityMeasures: readonly QualityMeasure[] = [
  {
    name: "area",
    longName: "area",
    units: "km2",
    worse: "low",
    values: ({ areas, metres }) => areas().map((area) => area * (metres / 1000) ** 2),
  },
  {
    name: "resolution",
    longName: "square root of area",
    units: "km",
    worse: "low",
    values: ({ areas, metres }) => areas().map((area) => (Math.sqrt(Math.abs(area)) * metres) / 1000),
  },
  { name: "width", longName: "four times area over perimeter", units: "km", worse: "low", values: widths },
  { name: "edge-ratio", longName: "longest side over shortest", units: "1", worse: "high", values: edgeRatios },
  { name: "area-jump", longName: "area ratio to a neighbour", units: "1", worse: "high", values: areaJumps },
  {
    name: "min-angle",
    longName: "smallest angle",
    units: "degree",
    worse: "low",
    values: ({ mesh, angles }) => overSides(mesh, angles(), (least) => least / DEGREE),
  },
  {
    name: "max-angle",
    longName: "largest angle",
    units: "degree",
    worse: "high",
    values: ({ mesh, angles }) => overSides(mesh, angles(), (_, most) => most / DEGREE),
  },
  { name: "skewness", longName: "equiangle skewness", units: "1", worse: "high", values: skewness },
  { name: "distortion", longName: "greatest stretch over least", units: "1", worse: "high", values: distortion },
  {
    name: "orthogonality",
    longName: "departure from orthogonality",
    units: "degree",
    worse: "high",
    values: nonOrthogonality,
  },
  { name: "centredness", longName: "well-centredness", units: "1", worse: "low", values: centredness },
  {
    name: "centroid-offset",
    longName: "distance from centre to centroid, in spacings",
    units: "1",
    worse: "high",
    values: centroidOffsets,
  },
  { name: "dual-ratio", longName: "least dvEdge over dcEdge", units: "1", worse: "low", values: dualRatios },
  {
    name: "courant",
    longName: "Courant number of long waves, for a step of one second",
    units: "s-1",
    worse: "high",
    needsDepth: true,
    values: courantRates,
  },
  {
    name: "jacobian",
    longName: "least Jacobian over greatest",
    units: "1",
    worse: "low",
    needsNodes: true,
    values: ({ jacobianRatios }) => jacobianRatios(),
  },
];

/** The measures that this mesh has. */
export function measuresOf(mesh: Mesh): QualityMeasure[] {
  return qualityMeasures.filter(
    ({ needsNodes, needsDepth }) =>
      faceCount(mesh) > 0 && (mesh.nodes || !needsNodes) && (!needsDepth || depthOf(mesh)),
  );
}

/** The measure of this name, as a field on the faces. */
export function qualityField(mesh: Mesh, name: string): Field {
  const { longName, units, needsNodes, needsDepth, values } = byName("the quality measure", name, qualityMeasures);
  if (needsNodes && !mesh.nodes) throw new InputError(`"${name}" is measured at nodes: add them with --order N`);
  if (needsDepth && !depthOf(mesh))
    throw new InputError(`"${name}" needs the field "depth": add it with --bathymetry or remap`);
  return { name, location: "face", longName, units, values: values(new Survey(mesh)) };
}

/** For each face, `combine` of the least and greatest of the values on its sides. */
function overSides(
  mesh: Mesh,
  values: Float64Array,
  combine: (least: number, most: number, face: number) => number,
): Float64Array {
  const { faceOffsets } = mesh;
  const combined = new Float64Array(faceCount(mesh));
  for (let face = 0; face < combined.length; face++) {
    let least = values[faceOffsets[face]];
    let most = least;
    for (let side = faceOffsets[face] + 1; side < faceOffsets[face + 1]; side++) {
      least = Math.min(least, values[side]);
      most = Math.max(most, values[side]);
    }
    combined[face] = combine(least, most, face);
  }
  return combined;
}

/** The diameter of the inscribed circle, where a face has one. */
function widths(survey: Survey): Float64Array {
  const [{ ofSide }, lengths, { faceOffsets }] = [survey.edges(), survey.lengths(), survey.mesh];
  return survey.areas().map((area, face) => {
    let perimeter = 0;
    for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) perimeter += lengths[ofSide[side]];
    return ((4 * Math.abs(area)) / perimeter) * (survey.metres / 1000);
  });
}

export function edgeRatios(survey: Survey): Float64Array {
  const [{ ofSide }, lengths] = [survey.edges(), survey.lengths()];
  const sides = new Float64Array(ofSide.length);
  for (let side = 0; side < sides.length; side++) sides[side] = lengths[ofSide[side]];
  return overSides(survey.mesh, sides, (least, most) => most / least);
}

/** √(g H) at a face's greatest depth, over its shortest side or, for a polygon, its width. */
function courantRates(survey: Survey): Float64Array {
  const { mesh, metres } = survey;
  const [{ ofSide }, lengths, { location, values }] = [survey.edges(), survey.lengths(), depthOf(mesh) as Field];
  const sides = Float64Array.from(ofSide, (edge) => lengths[edge] * metres);
  const atCorners = (): Float64Array => Float64Array.from(mesh.faceVertices, (vertex) => values[vertex]);
  const depths = location === "face" ? values : overSides(mesh, atCorners(), (_, most) => most);
  const width = isTriangles(mesh) ? undefined : widths(survey);
  return overSides(
    mesh,
    sides,
    (least, _, face) => longWaveSpeed(depths[face]) / (width && faceSize(mesh, face) > 4 ? 1000 * width[face] : least),
  );
}

function areaJumps(survey: Survey): Float64Array {
  const [{ faces }, areas] = [survey.edges(), survey.areas()];
  const jumps = new Float64Array(areas.length).fill(1);
  for (let i = 0; i < faces.length; i += 2) {
    if (faces[i + 1] < 0) continue;
    const ratio = Math.abs(areas[faces[i]] / areas[faces[i + 1]]);
    for (let k = i; k < i + 2; k++) jumps[faces[k]] = Math.max(jumps[faces[k]], ratio, 1 / ratio);
  }
  return jumps;
}

/** 0 when the angles are equal, and 1 when one is 0 or π. On the sphere, equal angles share the face's excess. */
function skewness({ mesh, angles, areas }: Survey): Float64Array {
  const excess = mesh.surface === "sphere" ? areas() : undefined;
  return overSides(mesh, angles(), (least, most, face) => {
    const shortfall = (2 * Math.PI - (excess ? excess[face] : 0)) / faceSize(mesh, face);
    const equal = Math.PI - shortfall;
    return Math.max(0, (most - equal) / shortfall, (equal - least) / equal);
  });
}

/** What a straight or concave corner has, in place of infinity. */
const MOST_DISTORTION = 1000;

/** The greatest ratio of the singular values of the Jacobian, at the corners, of the map from a regular polygon. */
function distortion({ mesh, angles, edges, lengths }: Survey): Float64Array {
  const [{ faceOffsets }, { ofSide }, length] = [mesh, edges(), lengths()];
  const ratios = angles().slice();
  for (let face = 0; face < faceCount(mesh); face++) {
    const regular = Math.PI - (2 * Math.PI) / faceSize(mesh, face);
    const [sin, cos] = [Math.sin(regular), Math.cos(regular)];
    for (let side = faceOffsets[face], last = faceOffsets[face + 1] - 1; side < faceOffsets[face + 1]; last = side++) {
      const sides = length[ofSide[side]] / length[ofSide[last]];
      const mean = ((sides + 1 / sides) / 2 - Math.cos(ratios[side]) * cos) / (Math.sin(ratios[side]) * sin);
      ratios[side] =
        mean > 0 ? Math.min(MOST_DISTORTION, mean + Math.sqrt(Math.max(0, mean * mean - 1))) : MOST_DISTORTION;
    }
  }
  return overSides(mesh, ratios, (_, most) => most);
}
