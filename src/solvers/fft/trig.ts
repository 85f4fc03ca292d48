import type { Arena, KernelPlan } from "../../runtime/arena.js";
import { planFft, rootsOfUnity } from "./fft.js";
import { Spacing, Trig } from "./trig-layout.js";

/** The plan that the kernels of trig.as.ts take, for any number of points. */
export function planTrig(arena: Arena, spacing: Spacing, points: number): KernelPlan {
  // The spacings are listed in order of the steps that they add.
  const steps = points + spacing - Spacing.Offset;
  const fft = planFft(arena, 2 * steps);
  const shifts = rootsOfUnity(4 * steps).subarray(0, 2 * steps + 2);
  return arena.plan(Trig.Slots, {
    [Trig.Spacing]: spacing,
    [Trig.Points]: points,
    [Trig.Steps]: steps,
    [Trig.Fft]: fft.address,
    [Trig.Shifts]: arena.store(spacing === Spacing.Offset ? shifts : shifts.map((_, k) => 1 - (k % 2))),
  });
}
