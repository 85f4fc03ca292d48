export { advectScalar, advectWind, pad } from "./advect.as";
export { multiply } from "./columns.as";
export { findMotions, trace } from "./trace.as";
