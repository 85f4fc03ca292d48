export { formRates } from "./rates.as";
export { differentiate, finish, poseHelmholtz, recoverWinds } from "./steps.as";
