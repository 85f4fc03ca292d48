export { stepSemiImplicitly } from "./leapfrog.as";
export {
  addBelts,
  analyseProducts,
  formBelts,
  formFields,
  formProducts,
  formTendency,
  synthesiseFields,
} from "./tendency.as";
