import { fraction, optional, type Values } from "../../base/options.js";

export const options = {
  apvm: optional(
    fraction(
      "the share of a step by which potential vorticity is anticipated (default 0.5 if the flow cascades, or 0)",
    ),
  ),
};

export type TriskSettings = Values<typeof options>;
