export { addDifference, explicitPart } from "./stencils.as";
export { advectHeights, advectWinds, trace } from "./trajectories.as";
