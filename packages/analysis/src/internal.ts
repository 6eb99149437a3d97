// For the other packages of sue only. Nothing here is a promise.
export { labelOf } from "./sweep-plan.js";
