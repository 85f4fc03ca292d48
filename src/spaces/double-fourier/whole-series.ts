import { EXTRA_STEPS } from "../../grids/latitudes.js";
import { ThreadPool } from "../../runtime/thread-pool.js";
import { Algebra } from "./algebra.js";
import { CheongOperators } from "./cheong.js";
import { harmonicFilter } from "./filter.js";
import { Basis } from "./layout.js";
import { DoubleFourier, type SeriesShape } from "./transform.js";

/** Elliptic equations and filters for values on even latitudes, with every wave that those hold. */
export class WholeSeries {
  readonly operators: CheongOperators;
  private readonly dfs: DoubleFourier;
  private readonly series: Float64Array;

  constructor(shape: SeriesShape) {
    const pool = new ThreadPool(1);
    const steps = shape.nlat + EXTRA_STEPS[shape.kind];
    this.dfs = new DoubleFourier(pool, shape, { orders: Math.ceil(shape.nlon / 2), degrees: steps + 1, fields: 1 });
    this.operators = new CheongOperators(new Algebra(pool, this.dfs), steps);
    this.series = this.dfs.allocate();
  }

  /** The u with ∇²u - εu = g. If ε is 0, the mean of g is left out, and u has none. */
  helmholtz(g: Float64Array, epsilon: number): Float64Array {
    const { operators, series } = this;
    return this.changed(g, () => {
      // The mean is solved for apart, or a small ε would let it swamp the rest.
      const mean = operators.mean(series);
      operators.setMean(series, 0);
      operators.helmholtz(epsilon).apply(series);
      operators.setMean(series, epsilon && -mean / epsilon);
    });
  }

  /** (1 + γ(-∇²)^q)⁻¹ g. */
  filter(g: Float64Array, order: number, gamma: number): Float64Array {
    return this.changed(g, harmonicFilter(this.operators, [this.series], order, gamma));
  }

  private changed(values: Float64Array, change: () => void): Float64Array {
    this.dfs.analyse(Basis.Cheong, values, this.series);
    change();
    return this.dfs.synthesise(Basis.Cheong, this.series);
  }
}
