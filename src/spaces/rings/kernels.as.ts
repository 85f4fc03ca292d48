export { analyseRings, synthesiseRings } from "./fourier.as";
export { curlsOfWinds, windsOfCurls } from "./harmonics.as";
export { analyseOrders, synthesiseOrders } from "./legendre.as";
