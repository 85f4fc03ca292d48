export { integrateFilter, integrateTendency } from "./integrals.as";
export { integrateJumps, shareGradient } from "./jump-penalty.as";
export { integrateLaplacian } from "./laplacian.as";
export { applyCondensed, descend, solveInterior } from "./mass.as";
export { advance, sumPieces } from "./nodes.as";
