import type { ChoiceModel } from "@sue/choice-models";
import { InputError, type ParameterValues } from "@sue/network";
import type { Solver } from "@sue/solver";
import type { SweepRun } from "./sweep-run.js";

/** What tells a run from the others. */
export type Combination = Pick<SweepRun, "model" | "theta" | "mu" | "solver" | "step" | "demandScale">;

export interface PlannedRun {
  readonly combination: Combination;
  readonly model: ChoiceModel;
  readonly solver: Solver;
}

/** By model, step rule or solver: the parameters that the sweep does not vary. */
export type FixedParameters = Readonly<Record<string, ParameterValues>>;

export function keyOf({ model, theta, mu, solver, step, demandScale }: Combination): string {
  return JSON.stringify([model, theta, mu, solver, step, demandScale]);
}

export function labelOf({ model, theta, mu, solver, step, demandScale }: Combination): string {
  const parts = [
    model,
    `θ ${theta}`,
    mu !== undefined && `μ ${mu}`,
    step ?? solver,
    demandScale !== 1 && `demand × ${demandScale}`,
  ];
  return parts.filter(Boolean).join(", ");
}

/** Every distinct combination. Those that share an MNL reference come together, so that one is held at a time. */
export function planRuns(
  models: readonly ChoiceModel[],
  solvers: readonly Solver[],
  scales: readonly number[],
): PlannedRun[] {
  const runs = new Map<string, PlannedRun>();
  for (const demandScale of scales) {
    for (const theta of new Set(models.map((model) => model.theta))) {
      for (const model of models.filter((model) => model.theta === theta)) {
        for (const solver of solvers) {
          const [{ mu }, { step }] = [model.parameters, solver.parameters];
          const combination = {
            ...{ model: model.name, theta, ...(typeof mu === "number" && { mu }) },
            ...{ solver: solver.name, ...(typeof step === "string" && { step }), demandScale },
          };
          runs.set(keyOf(combination), { combination, model, solver });
        }
      }
    }
  }
  if (runs.size > 0) return [...runs.values()];
  throw new InputError({
    cause: "the sweep has no runs",
    remedy: "Give at least one model, solver and demand scale",
  });
}

/** Refuses parts that the columns of `runs.csv` could not tell apart. */
export function fixedParameters(models: readonly ChoiceModel[], solvers: readonly Solver[]): FixedParameters {
  const parts = [
    ...models.map(({ name, parameters: { theta: _theta, mu: _mu, ...fixed } }) => [name, fixed] as const),
    ...solvers.map(({ name, parameters: { step = name, ...fixed } }) => {
      const bare = Object.entries(fixed).map(([key, value]) => [key.replace(`${step}.`, ""), value] as const);
      return [String(step), Object.fromEntries(bare)] as const;
    }),
  ];
  const fixed = Object.fromEntries(parts);
  for (const [name, parameters] of parts) {
    const [key] = differingKeys(parameters, fixed[name]);
    if (key === undefined) continue;
    throw new InputError({
      cause: `${name} is given with more than one ${key}, and a sweep varies only θ, μ, the solver and the demand`,
      remedy: `Make a sweep for each ${key}`,
    });
  }
  return fixed;
}

/** Values are taken as JSON stores them. */
export function differingKeys(a: ParameterValues, b: ParameterValues): string[] {
  return Object.keys({ ...a, ...b }).filter((key) => JSON.stringify(a[key]) !== JSON.stringify(b[key]));
}

/** Such as `cnl.gamma`. */
export function prefixed(name: string, parameters: ParameterValues): ParameterValues {
  return Object.fromEntries(Object.entries(parameters).map(([key, value]) => [`${name}.${key}`, value]));
}
