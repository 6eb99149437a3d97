export { arbitraryScenario, type RandomScenario } from "./arbitraries.js";
