/** A model's present flow, and all that follows from it, as a program sees it. */
import { byName, checkChoice, InputError } from "../base/errors.js";
import { once } from "../base/once.js";
import type { RunTable, TimedField } from "../formats/run-file.js";
import { blend, findLevel } from "../mesh/layers.js";
import { type Field, type Mesh, withField } from "../mesh/mesh.js";
import type { KineticEnergySpectrum } from "../spaces/harmonics/spherical-harmonics.js";
import { type Derivation, derivedField, derivedValues, type FlowAt } from "./derived.js";
import { DERIVED_NAMES, type Derivable, type DerivedName, isDerived } from "./options.js";
import { type FlowTable, flowFields, NORMAL_VELOCITY, pointsOf, sampleFlow } from "./output.js";
import type { Simulation } from "./set-up.js";
import { WindAnalysis } from "./wind.js";

/** In a run with layers, `level` is a σ, or a layer counted from 1 at the ground, which is the default. */
export interface Snapshot {
  /** The mesh, with the flow as its fields `h`, `hs`, `u`, `v` and `vorticity`: with layers, the lowest. */
  toMesh(): Mesh;
  /** The scheme's own interpolant at longitudes and latitudes in degrees, or x and y. It is NaN outside the mesh. */
  sample(lon: ArrayLike<number>, lat: ArrayLike<number>, level?: number): FlowTable;
  /** One of those fields, or `divergence`, `potential_vorticity`, `error` or `wind_error`, on the mesh. */
  field(name: string, level?: number): Field;
  /** The same at longitudes and latitudes. */
  sampleField(name: string, lon: ArrayLike<number>, lat: ArrayLike<number>, level?: number): Float64Array;
  spectrum(level?: number): KineticEnergySpectrum;
}

/** Gives the snapshots of one simulation, which share their operators. */
export class Snapshots {
  private readonly derivation = once((): Derivation => {
    const { mesh, model, problem } = this.simulation;
    return {
      case: this.name,
      analysis: new WindAnalysis(mesh, model.location),
      physics: problem,
      problem: () => problem,
    };
  });

  constructor(
    private readonly simulation: Simulation,
    private readonly name: string,
  ) {}

  /** `check` is called before the model is read. */
  at(time: number, check?: () => void): Snapshot {
    const { simulation, derivation } = this;
    const guarded =
      <A extends unknown[], T>(work: (...values: A) => T) =>
      (...values: A): T => {
        check?.();
        return work(...values);
      };
    const flowAt = (level?: number): FlowAt => flowOf(this.fieldsAt(level), time);
    return {
      toMesh: guarded(() => flowFields(simulation).reduce(withField, simulation.mesh)),
      sample: guarded((lon, lat, level) => sampleFlow(simulation, lon, lat, level)),
      field: guarded((name, level) => {
        const fields = this.fieldsAt(level);
        checkChoice("the field", name, [...fields.map((field) => field.name), ...DERIVED_NAMES]);
        return isDerived(name) ? derivedField(derivation(), name, flowOf(fields, time)) : byName("", name, fields);
      }),
      sampleField: guarded((name, lon, lat, level) => {
        const flow = sampleFlow(simulation, lon, lat, level);
        checkChoice("the field", name, [...Object.keys(flow), ...DERIVED_NAMES]);
        if (!isDerived(name)) return flow[name as "h"];
        const points = pointsOf(simulation.mesh.surface, lon, lat);
        return derivedValues(derivation(), name, flowAt(level), { points, lon, flow });
      }),
      spectrum: guarded((level) => derivation().analysis.spectrum(flowAt(level))),
    };
  }

  /** What a level of a run file gains on request. */
  stored(time: number, names: readonly Derivable[]): { fields: TimedField[]; tables: RunTable[] } {
    if (names.length === 0) return { fields: [], tables: [] };
    const sigmas = this.simulation.model.layers?.sigmas;
    const flows = Array.from(sigmas ?? [1], (_, layer) => flowOf(flowFields(this.simulation, layer), time));
    const fields = names.filter(isDerived).map((name: DerivedName): TimedField => {
      const layers = flows.map((flow) => derivedField(this.derivation(), name, flow, false));
      return { ...layers[0], values: joined(layers.map(({ values }) => values)), layered: sigmas !== undefined };
    });
    if (!names.includes("spectrum")) return { fields, tables: [] };
    const spectra = flows.map((flow) => this.derivation().analysis.spectrum(flow));
    const tables = (["total", "rotational", "divergent"] as const).map((part) => ({
      name: `spectrum_${part}`,
      longName: `${part} kinetic energy in each degree, from 0`,
      units: "m2 s-2",
      dimensions: { ...(sigmas && { sigma: sigmas.length }), n_degree: spectra[0].total.length },
      values: joined(spectra.map((spectrum) => spectrum[part])),
    }));
    return { fields, tables };
  }

  private fieldsAt(level?: number): Field[] {
    const { simulation } = this;
    const { layer, share } =
      level === undefined ? { layer: 0, share: 0 } : findLevel(simulation.model.layers?.sigmas, level);
    const below = flowFields(simulation, layer);
    if (share === 0) return below;
    const above = flowFields(simulation, layer + 1);
    return below.map((field, k) => ({ ...field, values: blend(field.values, above[k].values, share) }));
  }
}

export function flowOf(fields: readonly Field[], time: number): FlowAt {
  const table = Object.fromEntries(fields.map(({ name, values }) => [name, values]));
  const missing = ["h", "hs", "u", "v", "vorticity"].find((name) => !table[name]);
  if (missing) throw new InputError(`the run has lost its field "${missing}", so nothing can be derived from it`);
  return { ...(table as FlowTable), normal: table[NORMAL_VELOCITY.name], time };
}

function joined(parts: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(parts.length * parts[0].length);
  for (const [k, part] of parts.entries()) all.set(part, k * part.length);
  return all;
}
