export { analyseRings, synthesiseRings } from "./ring-fft.as";
