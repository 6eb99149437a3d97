import { type ComparedPair, compare, type SweepOptions, type SweepRun, sweep } from "@sue/analysis";
import { type AssignOptions, assign, scenarioRoutes } from "@sue/assign";
import { cnl, mnl } from "@sue/choice-models";
import { dsd } from "@sue/dsd";
import type { Workers } from "@sue/routes";
import { armijo, goldenSection, msa } from "@sue/step-rules";
import type { Case, Cases } from "./networks.js";

export const THETAS: readonly number[] = [0.01, 0.05, 0.1, 0.25, 0.5, 1, 2];
export const EFFORT_MUS: readonly number[] = [0.25, 0.5, 0.75, 0.9];
export const DIFFERENCE_MUS: readonly number[] = [0.1, 0.25, 0.5, 0.75, 0.9, 1];
export const DEMAND_SCALES: readonly number[] = [0.5, 1, 1.5, 2];
/** The paper's criterion on Equation 14. */
const RMSE = 1e-4;
/** Equation 15 is wanted to four digits. */
const DIFFERENCE_TOLERANCE = 1e-6;
/** The pair of the paper's Figure 7 has this many routes. */
const PAIR_ROUTES = 47;

/** All that is measured on one network, as plain data. */
export interface Measured {
  readonly name: string;
  readonly routes: number;
  /** The mean route flow at demand × 1. */
  readonly meanFlow: number;
  /** Table 1: both models by each step rule, at θ = μ = 0.5. */
  readonly table: readonly SweepRun[];
  /** The paper's algorithm against θ and μ. */
  readonly effort: readonly SweepRun[];
  /** CNL by the dual solver against θ and μ, and against the demand. */
  readonly difference: readonly SweepRun[];
  readonly demand: readonly SweepRun[];
  /** MNL as A, and CNL as B. */
  readonly pair: ComparedPair;
}

export interface Results extends Cases<Measured> {
  readonly machine: string;
}

export async function measure(
  { scenario, generator, cap, repeats, allRules }: Case,
  workers?: Workers,
  onRun?: SweepOptions["onRun"],
): Promise<Measured> {
  const [routes] = await scenarioRoutes(scenario, { generator, workers });
  const runs = async (options: SweepOptions) =>
    (await sweep(scenario, { routes, workers, onRun, ...options })).runs;
  const timed = async (options: SweepOptions) => {
    const rounds: (readonly SweepRun[])[] = [];
    while (rounds.length < repeats) rounds.push(await runs({ ...options, rmse: RMSE, maxIterations: cap }));
    return rounds[0].map((run, index) => ({
      ...run,
      seconds: Math.min(...rounds.map((round) => round[index].seconds)),
    }));
  };
  const cnls = (mus: readonly number[]) => THETAS.flatMap((theta) => mus.map((mu) => cnl({ theta, mu })));
  const rules = [msa(), armijo(), goldenSection()].map((step) => dsd({ step }));
  const models = [mnl({ theta: 0.5 }), cnl({ theta: 0.5, mu: 0.5 })];

  const difference = await runs({ models: cnls(DIFFERENCE_MUS), tolerance: DIFFERENCE_TOLERANCE });
  const demand = await runs({ models: [models[1]], demandScales: DEMAND_SCALES });
  const effort = await timed({
    models: [...THETAS.map((theta) => mnl({ theta })), ...cnls(EFFORT_MUS)],
    solvers: allRules ? rules : [dsd({ step: armijo() })],
  });
  const table = await timed({ models, solvers: rules });
  const solved = (model: AssignOptions["model"]) => assign(scenario, { routes, workers, model });
  const { pairs } = compare(await solved(models[0]), await solved(models[1]), { pairs: Infinity });
  const count = routes.routeStart.length - 1;
  const meanFlow = routes.demand.trips.reduce((sum, trips) => sum + trips, 0) / count;
  return {
    name: scenario.name ?? "",
    routes: count,
    meanFlow,
    table,
    effort,
    difference,
    demand,
    pair: likeThePapers(pairs),
  };
}

/** The paper does not name its pair. This is the busiest of those nearest to it in their number of routes. */
function likeThePapers(pairs: readonly ComparedPair[]): ComparedPair {
  const distance = ({ routes }: ComparedPair) => Math.abs(routes.length - PAIR_ROUTES);
  return pairs.toSorted((p, q) => distance(p) - distance(q) || q.demandA - p.demandA)[0];
}
