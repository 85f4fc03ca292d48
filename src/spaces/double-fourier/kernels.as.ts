export { filterOrders } from "./filter.as";
export { analyseMeridians, synthesiseMeridians } from "./meridians.as";
export { sumTerms } from "./terms.as";
