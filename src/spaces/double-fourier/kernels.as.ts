export { analyseMeridians, synthesiseMeridians } from "./meridians.as";
export { analyseParallels, synthesiseParallels } from "./parallels.as";
export { sumTerms } from "./terms.as";
