export { findResidual, relaxEven, relaxOdd } from "./relax.as";
export { fold, transfer, unfold } from "./transfer.as";
