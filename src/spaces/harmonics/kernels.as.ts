export { analyseOrders, synthesiseOrders } from "./legendre.as";
export { curlsOfWinds, windsOfCurls } from "./winds.as";
