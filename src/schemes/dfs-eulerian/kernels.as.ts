export { advect, formFlux, shallowWater } from "./products.as";
export { projectOrders } from "./projection.as";
