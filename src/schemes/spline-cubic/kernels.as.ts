export { differentiate, finish, poseHelmholtz, recoverWinds } from "./steps.as";
export { formTendencies } from "./tendency.as";
