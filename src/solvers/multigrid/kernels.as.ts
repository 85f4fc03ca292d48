export { findResidual, relax } from "./relax.as";
export { fold, transfer, unfold } from "./transfer.as";
