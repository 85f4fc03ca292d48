import { type LatticeFields, LatticeOutput } from "../../model/lattice-output.js";
import type { AtmosphereSamples, Layers } from "../../model/scheme.js";
import type { StaggeredFlow } from "../../model/staggered-flow.js";
import { Sum } from "../../numerics/sum.js";
import { LatticeSampler } from "../../transport/sampler.js";
import { type ColumnProduct, columnProduct } from "./columns.js";
import type { LayeredFields } from "./fields.js";
import { LayerGradient } from "./gradient.js";
import type { PrimitiveEquations } from "./primitive-equations.js";

/** The layers of the present level, as users see them. */
export class LayerOutput implements Layers {
  readonly sigmas: Float64Array;
  private readonly output: LatticeOutput;
  private readonly sampler: LatticeSampler;
  private readonly gradient: LayerGradient;
  private readonly geopotentials: ColumnProduct[];
  private readonly heights: Float64Array;
  private readonly logs: Float64Array;

  constructor(
    private readonly staggered: StaggeredFlow,
    private readonly equations: PrimitiveEquations,
    private readonly now: LayeredFields,
  ) {
    const { c, centres, setup, orography } = staggered;
    const { columns, data } = equations.waves.hydrostatic;
    this.sigmas = equations.waves.sigmas;
    this.output = new LatticeOutput(c.grid, centres.lattice, setup.problem, orography);
    this.sampler = new LatticeSampler(centres.lattice);
    this.gradient = new LayerGradient(staggered);
    this.geopotentials = Array.from(this.sigmas, (_, k) =>
      columnProduct(c, { rows: 1, columns, data: data.subarray(k * columns, (k + 1) * columns) }),
    );
    [this.heights, this.logs] = [c.allocate(c.scalar), c.allocate(c.scalar)];
  }

  /** Above the ground. */
  height(layer: number): Float64Array {
    this.geopotentials[layer](this.now.scalars, this.heights, 1 / this.staggered.setup.problem.gravity);
    return this.heights;
  }

  flow(layer: number): LatticeFields {
    return { h: this.height(layer), ...this.staggered.atCentres(this.now.winds[layer]) };
  }

  fields(layer: number): AtmosphereSamples {
    const [temperature, logs] = this.scalars(layer).map((field) => this.staggered.c.toVertices(field));
    return { ...this.output.fields(this.flow(layer)), temperature, ps: this.pressures(logs) };
  }

  sample(points: Float64Array, layer: number): AtmosphereSamples {
    const [temperature, logs] = this.sampler.at(this.staggered.c.grid.toOwn(points), "cubic", this.scalars(layer));
    return { ...this.output.sample(this.flow(layer), points, "cubic"), temperature, ps: this.pressures(logs) };
  }

  /** Ertel's vorticity is -(g / ps) ((ζ + f) θσ - vσ θx + uσ θy), with θ the potential temperature. */
  invariants(): ReturnType<Layers["invariants"]> {
    const { sigmas, gradient } = this;
    const { c, orography, setup } = this.staggered;
    const { gravity, radius, coriolis } = setup.problem;
    const { gasConstant, kappa, pressure } = this.equations.gas;
    const f = c.grid.tabulate(coriolis);
    const ps = this.pressures(c.toVertices(this.scalars(0)[1]));
    const hs = c.toVertices(orography);
    const exner = this.logs.map((log) => Math.exp(kappa * log) * (pressure / 1e5) ** kappa);
    const layers = Array.from(sigmas, (sigma, k) => {
      const temperature = this.now.sheets[k];
      const scale = sigma ** -kappa;
      for (let i = 0; i < exner.length; i++) this.heights[i] = (scale * temperature[i]) / exner[i];
      const [x, y] = gradient.of(this.heights).centred;
      const fields = { temperature, theta: this.heights, x, y, ...this.staggered.atCentres(this.now.winds[k]) };
      return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, c.toVertices(field)]));
    });
    const [mass, energy, enstrophy] = [new Sum(), new Sum(), new Sum()];
    for (const [k, { temperature, x, y, u, v, vorticity }] of layers.entries()) {
      const [lower, upper] = [Math.max(k - 1, 0), Math.min(k + 1, layers.length - 1)];
      const [a, b, depth] = [layers[lower], layers[upper], sigmas[lower] - sigmas[upper]];
      for (let i = 0; i < ps.length; i++) {
        const weight = (c.grid.areas[i] * radius ** 2 * ps[i]) / gravity / layers.length;
        const tilt = (a.u[i] - b.u[i]) * y[i] - (a.v[i] - b.v[i]) * x[i];
        const ertel = ((gravity / ps[i]) * ((vorticity[i] + f[i]) * (a.theta[i] - b.theta[i]) + tilt)) / depth;
        mass.add(weight);
        energy.add(weight * ((gasConstant / kappa) * temperature[i] + (u[i] ** 2 + v[i] ** 2) / 2 + gravity * hs[i]));
        enstrophy.add((weight * ertel ** 2) / 2);
      }
    }
    return { mass: mass.value, energy: energy.value, enstrophy: enstrophy.value };
  }

  /** The temperature, and the logarithm of the pressure at the ground. */
  private scalars(layer: number): Float64Array[] {
    this.equations.logPressure(this.now, this.logs);
    return [this.now.sheets[layer], this.logs];
  }

  private pressures(logs: Float64Array): Float64Array {
    return logs.map((log) => this.equations.gas.pressure * Math.exp(log));
  }
}
