import type { ChoiceModel } from "@sue/choice-models";
import type { CostFactors, LinkCost, Network, ParameterValues } from "@sue/network";
import type { RouteSet, Workers } from "@sue/routes";

/** Travellers who choose alike. The cost factors default to the network's. */
export interface UserClass extends CostFactors {
  readonly routes: RouteSet;
  readonly model: ChoiceModel;
  /** How many passenger cars one vehicle counts as. Default: 1. */
  readonly pce?: number;
}

/** The roads that all classes share. */
export interface Supply {
  readonly network: Network;
  /** Default: BPR. */
  readonly linkCost?: LinkCost;
  /** By link: a fixed flow, in passenger cars, that congests the link but is not assigned. */
  readonly preload?: Float64Array;
}

/** An equilibrium to find: for one class of traveller, or for several. */
export type Problem = Supply & (UserClass | { readonly classes: readonly UserClass[] });

/** When to stop, and how to run. */
export interface SolveOptions {
  /** Stop at this residual, Σ |h − f| / Σ q. Default: 1e-8. */
  readonly tolerance?: number;
  /** Stop at this RMSE (Equation 14), in place of the residual. */
  readonly rmse?: number;
  /** Default: 10,000. */
  readonly maxIterations?: number;
  /** By link: flows to begin from, such as an earlier solution's. Default: an empty network. */
  readonly initialLinkFlows?: Float64Array;
  readonly workers?: Workers;
  /** Aborting gives the latest solution, or rejects with the signal's reason if there is none yet. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (iteration: Iteration) => void;
}

/** The state after some steps. Iteration 0 is the first loading. */
export interface Iteration {
  readonly iteration: number;
  /** Since preparation ended. */
  readonly seconds: number;
  readonly objective: number;
  /** The solver's own measures. The first is the one that it watches. */
  readonly measures: Readonly<Record<string, number>>;
}

/** Why a solver stopped. It has stalled when rounding leaves no step that improves the flows. */
export type Stop = "converged" | "max-iterations" | "aborted" | "stalled";

/** One class's part of a solution. */
export interface ClassSolution {
  /** By link: vehicles. */
  readonly linkFlows: Float64Array;
  /** By link: time plus this class's toll and distance costs. */
  readonly linkCosts: Float64Array;
  /** By route of the class's route set. */
  readonly routeFlows: Float64Array;
  /** By pair of the class's route set. */
  readonly logsums: Float64Array;
}

/** The flows that a solver reached. `linkCosts`, `routeFlows` and `logsums` are those of the first class. */
export interface Solution extends ClassSolution {
  readonly converged: boolean;
  readonly stop: Stop;
  readonly iterations: number;
  readonly loadings: number;
  /** Σ |h − f| / Σ q, with h loaded at the costs that the returned flows f cause. */
  readonly residual: number;
  /** Equation 14, on the same h and f. */
  readonly rmse: number;
  /** Z1 + Z2 + Z3 */
  readonly objective: number;
  /** Z1 */
  readonly beckmann: number;
  /** Vehicles times generalized cost, over all links and classes. */
  readonly totalCost: number;
  /** By link: the assigned flow of all classes, in passenger cars, without the preload. */
  readonly linkFlows: Float64Array;
  /** By link: `Infinity` if it is closed. */
  readonly linkTimes: Float64Array;
  readonly classes: readonly ClassSolution[];
  readonly history: readonly Iteration[];
  readonly seconds: { readonly prepare: number; readonly solve: number };
}

/** A way to find an equilibrium. Its result is the same, bit for bit, on any number of threads. */
export interface Solver {
  readonly name: string;
  readonly parameters: ParameterValues;
  solve(problem: Problem, options?: SolveOptions): Promise<Solution>;
}
