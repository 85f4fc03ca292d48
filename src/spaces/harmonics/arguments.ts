import { count, doubles, integers, Kernels, kernelArguments } from "../../runtime/kernels.js";
import { BLOCK } from "../rings/layout.js";
import { HarmonicFactor, OVERREAD } from "./layout.js";

/** One field of `count` coefficients, and their `HarmonicFactor`s. */
export const coefficientField = doubles(({ count }: { count: number }) => 2 * count);
export const harmonicFactors = doubles(({ count }: { count: number }) => (count + 1) * HarmonicFactor.Size);

export const LegendreArgs = kernelArguments(
  { orders: count, orderBytes: count, fieldBytes: count, blocks: count, count, fields: count },
  {
    spectrum: doubles(
      ({ orders, orderBytes, fields, fieldBytes }) => (orders * Math.max(orderBytes, fields * fieldBytes)) / 8,
    ),
    coefficients: doubles(({ fields, count }) => 2 * fields * count),
    /** The functions, for each order, block, degree and row of the block. */
    table: doubles(({ count, blocks }) => (count * blocks + OVERREAD) * BLOCK),
    /** For each order and block, an even number of degrees below which all its functions are 0, as near the poles. */
    skips: integers(({ orders, blocks }) => orders * blocks),
    /** Half of each row's quadrature weight. */
    weights: doubles(({ blocks }) => blocks * BLOCK),
    scratch: doubles(({ threads, fieldBytes }) => (threads * fieldBytes) / 8),
  },
);

export const WindArgs = kernelArguments(
  { count },
  {
    factors: harmonicFactors,
    curl: coefficientField,
    divergence: coefficientField,
    east: coefficientField,
    north: coefficientField,
  },
);

const pairsOfOrders = LegendreArgs.over(({ orders }) => Math.ceil(orders / 2));

export const kernels = new Kernels(import.meta.url, {
  analyseOrders: pairsOfOrders,
  synthesiseOrders: pairsOfOrders,
  windsOfCurls: WindArgs.over(({ count }) => count),
  curlsOfWinds: WindArgs.over(({ count }) => count),
});
