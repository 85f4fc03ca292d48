import { choice, type Values } from "../../base/options.js";

export const options = {
  sides: choice(
    "how the flux at a side's Lobatto points is integrated: exactly, or by their weights",
    ["exact", "lobatto"],
    "exact",
  ),
};

export type CovariantSettings = Values<typeof options>;
