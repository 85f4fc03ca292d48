import { fraction, type Values } from "../../base/options.js";
import { asselinOption } from "../../time/asselin.js";

export const options = {
  filter: fraction("the share of ∇⁴, in units of the rings' spacing, that is taken off in each step", 0.005),
  asselin: asselinOption(0.02),
};

export type LinearSettings = Values<typeof options>;
