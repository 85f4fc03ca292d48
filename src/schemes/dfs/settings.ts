import { choice, integer, optional, type Values } from "../../base/options.js";

export const options = {
  truncation: optional(integer("the highest degree and order (default: one less than the steps of latitude)", 3)),
  filter: choice("whether rings near the poles drop the orders that are too short for them", ["on", "off"], "on"),
};

export type DfsSettings = Values<typeof options>;
