// For the other packages of sue only. Nothing here is a promise.
export { checkPart, checkSettings } from "./arguments.js";
export { fromModule } from "./parameters.js";
