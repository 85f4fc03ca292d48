export { toComponents, toVectors } from "./lattice.as";
export { fitMeridians, fitRings } from "./splines.as";
export { interpolate, locate } from "./stencils.as";
export { advance, bisect, trace, traceEnds, transport, transportComponents } from "./trajectories.as";
