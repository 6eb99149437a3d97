// For the other packages of sue only. Nothing here is a promise.
export { csvIdList, csvText } from "./text.js";
