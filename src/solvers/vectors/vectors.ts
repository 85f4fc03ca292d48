import { type BoundTo, type Loop, later } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { BoundsArgs, CombinationArgs, InnerProductArgs, kernels } from "./arguments.js";
import { SUM_BLOCK } from "./layout.js";

/**
 * Threaded arithmetic on arrays in a pool's arena. The first array gives the length, and no other may be shorter. An
 * output may be one of the inputs.
 */
export class VectorArithmetic {
  private readonly combination: BoundTo<typeof CombinationArgs>;
  private readonly product: BoundTo<typeof InnerProductArgs>;
  private readonly bounds: BoundTo<typeof BoundsArgs>;
  private readonly runCombine: Loop<typeof CombinationArgs>;
  private readonly runAddProduct: Loop<typeof CombinationArgs>;
  private readonly runInnerProduct: Loop<typeof InnerProductArgs>;
  private readonly runCheckBounds: Loop<typeof BoundsArgs>;

  constructor(private readonly pool: ThreadPool) {
    const [outside, sums] = [pool.arena.integers(1), pool.arena.doubles(8)];
    const operands = { size: 0, x: later, y: later } as const;
    this.combination = CombinationArgs.bind(pool, { ...operands, a: 0, b: 0, c: 0, z: later, output: later });
    this.product = InnerProductArgs.bind(pool, { ...operands, weights: null, sums });
    this.bounds = BoundsArgs.bind(pool, { size: 0, lowest: 0, highest: 0, values: later, outside });
    this.runCombine = kernels.loop(pool, "combine");
    this.runAddProduct = kernels.loop(pool, "addProduct");
    this.runInnerProduct = kernels.loop(pool, "innerProduct");
    this.runCheckBounds = kernels.loop(pool, "checkBounds");
  }

  /** output = a x + b y + c z. */
  combine(output: Float64Array, a: number, x: Float64Array, b = 0, y = x, c = 0, z = x): void {
    this.runCombine(this.combination.set({ size: output.length, output, a, x, b, y, c, z }));
  }

  /** output = a x y + c z. */
  addProduct(output: Float64Array, a: number, x: Float64Array, y: Float64Array, c = 0, z = output): void {
    this.runAddProduct(this.combination.set({ size: output.length, output, a, x, b: 0, y, c, z: c === 0 ? x : z }));
  }

  multiply(output: Float64Array, x: Float64Array, y: Float64Array): void {
    this.addProduct(output, 1, x, y);
  }

  /** The sum of x y, each times its weight if there are any. */
  dot(x: Float64Array, y: Float64Array, weights: Float64Array | null = null): number {
    const blocks = Math.ceil(x.length / SUM_BLOCK);
    let { sums } = this.product.values;
    if (sums.length < blocks) sums = this.pool.arena.doubles(blocks);
    this.runInnerProduct(this.product.set({ size: x.length, x, y, weights, sums }));
    let sum = 0;
    for (let block = 0; block < blocks; block++) sum += sums[block];
    return sum;
  }

  /** Whether every value is a number strictly between the bounds. */
  within(values: Float64Array, lowest: number, highest: number): boolean {
    const { outside } = this.bounds.values;
    outside[0] = 0;
    this.runCheckBounds(this.bounds.set({ size: values.length, values, lowest, highest }));
    return outside[0] === 0;
  }
}
