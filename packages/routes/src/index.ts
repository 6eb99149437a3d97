export { createRouteSet, type RouteInput, type RouteSetOptions } from "./create-route-set.js";
export { elimination, eliminationPenalty, type PenaltyOptions, penalty } from "./elimination-penalty.js";
export { generateRoutes, type RouteOptions } from "./generate-routes.js";
export { type AsyncRouteOptions, generateRoutesAsync } from "./generate-routes-async.js";
export { type Overlap, overlapOf } from "./overlap.js";
export type { GeneratorOptions, OriginSearch, RouteCollector, RouteGenerator } from "./route-generator.js";
export { type RouteArrays, type RouteSet, routeLinks, sumAlongRoutes } from "./route-set.js";
export { type ShortestPaths, shortestPaths } from "./shortest-paths.js";
export type { Workers } from "./workers.js";
