export { advect, carry, shallowWater } from "./products.as";
export { projectOrders } from "./projection.as";
