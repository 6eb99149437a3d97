import type { ChoiceModel } from "@sue/choice-models";
import type { LinkCost, Network, Warning } from "@sue/network";
import type { RouteGenerator, RouteSet } from "@sue/routes";
import type { ClassSolution, Iteration, Solution, SolveOptions, Solver } from "@sue/solver";
import type { Travellers } from "./scenario.js";
import type { RouteTable } from "./scenario-routes.js";

/** How far a long call has come. */
export type Progress =
  | { readonly stage: "routes"; readonly pairsDone: number; readonly pairs: number }
  | ({ readonly stage: "solve" } & Iteration);

/** How to assign. Everything has a default. */
export interface AssignOptions extends Omit<SolveOptions, "onProgress"> {
  /** Default: CNL with θ = 0.5 and μ = 0.5. */
  readonly model?: ChoiceModel;
  /** Default: link elimination and link penalty, with 10 routes a pair. */
  readonly generator?: RouteGenerator;
  /** Routes to use in place of generated ones: a set for each class, or rows. The trips are still the scenario's. */
  readonly routes?: RouteSet | readonly RouteSet[] | RouteTable;
  /** Default: the dual solver. */
  readonly solver?: Solver;
  /** Add each pair's shortest route at equilibrium and solve again, until none is missing. */
  readonly columnGeneration?: boolean;
  /** Leave out pairs with no route, and report their trips, where they would be refused. */
  readonly allowUnreachable?: boolean;
  readonly onProgress?: (progress: Progress) => void;
  readonly onWarning?: (warning: Warning) => void;
}

/** One class of traveller at equilibrium. Arrays by route and by pair follow `routes`. */
export interface AssignedClass extends Travellers, ClassSolution {
  readonly routes: RouteSet;
  readonly routeCosts: Float64Array;
  /** By pair: the cost of the cheapest route that the network offers, in the set or not. */
  readonly shortestCosts: Float64Array;
}

/** A solution with all that it was made from. `routes` is the first class's. */
export interface Assignment extends Solution {
  readonly name?: string;
  readonly network: Network;
  readonly preload?: Float64Array;
  readonly routes: RouteSet;
  readonly classes: readonly AssignedClass[];
  /** The share of the trips for which the network offers a route cheaper than all in their set. */
  readonly missingShortest: number;
  /** Trips, over all classes. */
  readonly demand: { readonly assigned: number; readonly intrazonal: number; readonly unreachable: number };
  /** Present if routes were added at equilibrium. */
  readonly columnGeneration?: { readonly rounds: number; readonly routesAdded: number };
  readonly settings: {
    readonly linkCost: LinkCost;
    readonly generator: RouteGenerator;
    /** False if the routes were given. */
    readonly generated: boolean;
    readonly solver: Solver;
    readonly measure: "residual" | "rmse";
    readonly limit: number;
    readonly maxIterations: number;
  };
  readonly warnings: readonly Warning[];
  readonly seconds: { readonly routes: number; readonly prepare: number; readonly solve: number };
}
