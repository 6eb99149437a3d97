import { type Assignment, type AssignOptions, assign, type Scenario, scenarioRoutes } from "@sue/assign";
import { type ChoiceModel, mnl } from "@sue/choice-models";
import { dual } from "@sue/dual";
import { type Demand, InputError, scaleDemand, type Warning } from "@sue/network";
import type { Solver } from "@sue/solver";
import { flatSettings, type SweepFolder, writeSweep } from "./sweep-folder.js";
import {
  type Combination,
  fixedParameters,
  keyOf,
  labelOf,
  type PlannedRun,
  planRuns,
} from "./sweep-plan.js";
import type { Sweep, SweepRun } from "./sweep-run.js";
import { openSweep, sharedSettings } from "./sweep-start.js";

/** What to sweep. Every model is solved by every solver at every demand scale. */
export interface SweepOptions
  extends Omit<AssignOptions, "model" | "solver" | "columnGeneration" | "initialLinkFlows"> {
  /** Those with the same name, θ and μ count as one. */
  readonly models: readonly ChoiceModel[];
  /** Default: the dual solver. */
  readonly solvers?: readonly Solver[];
  /** Default: 1. */
  readonly demandScales?: readonly number[];
  /** Where to save each run as it ends. The runs that it holds are kept, and not made again. */
  readonly folder?: SweepFolder;
  /** A digest or version of each plug-in. A folder is refused if one that it recorded is missing. */
  readonly pluginDigests?: readonly string[];
  /** Called once a run is saved. `done` of the `total` asked for are then finished, stored ones included. */
  readonly onRun?: (run: SweepRun, progress: { readonly done: number; readonly total: number }) => void;
}

/** Solves every combination on one route set. Aborting gives the runs that had ended, once there are routes. */
export async function sweep(scenario: Scenario, options: SweepOptions): Promise<Sweep> {
  const { models, solvers = [dual()], demandScales = [1], folder, signal } = options;
  const { demand } = scenario;
  if (!demand || scenario.classes) {
    throw new InputError({
      cause: "a sweep varies one model and one trip table, so it cannot take user classes",
      remedy: "Give one trip table, or assign the classes once for each setting and compare the results",
    });
  }
  // A bad scale is refused before anything is written.
  for (const scale of demandScales) scaleDemand(demand, scale);
  const plan = planRuns(models, solvers, demandScales);
  const given = { settings: sharedSettings(scenario, options), parameters: fixedParameters(models, solvers) };
  const opened = folder && (await openSweep(folder, { ...scenario, demand }, given, options));
  const routes = opened?.routes ?? (await scenarioRoutes(scenario, options))[0];

  const runs = [...(opened?.record.runs ?? [])];
  const finished = new Set(runs.map(keyOf));
  const pending = plan.filter(({ combination }) => !finished.has(keyOf(combination)));
  const size = { pairs: routes.demand.trips.length, routes: routes.routeStart.length - 1 };
  let done = plan.length - pending.length;
  const save = () =>
    opened && writeSweep(folder, { ...opened.record, ...size, complete: done === plan.length, runs });
  save();

  const solve = runner({ ...scenario, demand }, { ...options, routes });
  try {
    for (const planned of pending) {
      const run = await solve(planned);
      runs.push(run);
      done++;
      save();
      options.onRun?.(run, { done, total: plan.length });
    }
  } catch (error) {
    if (!signal?.aborted || error !== signal.reason) throw error;
  }
  return {
    name: scenario.name,
    settings: flatSettings(opened?.record ?? given),
    ...size,
    complete: done === plan.length,
    runs,
  };
}

/** The MNL reference is solved at least this well, however loose the runs' own limits. */
const REFERENCE_TOLERANCE = 1e-8;

/** A function that makes one run. It throws the signal's reason in place of giving half a run. */
function runner(
  scenario: Scenario & { readonly demand: Demand },
  options: AssignOptions,
): (planned: PlannedRun) => Promise<SweepRun> {
  const { signal, routes, workers, allowUnreachable, onProgress, tolerance = REFERENCE_TOLERANCE } = options;
  const warn = onceForEachKind(options.onWarning);
  const solve = async ({ demandScale }: Combination, settings: AssignOptions) => {
    // Short solves never yield, and an abort would go unseen.
    await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
    const assignment = await assign(
      { ...scenario, demand: scaleDemand(scenario.demand, demandScale) },
      settings,
    );
    if (assignment.stop === "aborted") throw signal?.reason;
    return assignment;
  };
  let reference: { theta: number; demandScale: number; flows?: Float64Array } | undefined;

  return async ({ combination, model, solver }) => {
    const { theta, demandScale } = combination;
    const onWarning = ({ message }: Warning) => warn(labelOf(combination), message);
    if (reference?.theta !== theta || reference.demandScale !== demandScale) {
      const { residual, routeFlows } = await solve(combination, {
        ...{ signal, routes, workers, allowUnreachable, onProgress },
        ...{ model: mnl({ theta }), tolerance: Math.min(tolerance, REFERENCE_TOLERANCE) },
      });
      reference = { theta, demandScale, flows: residual <= REFERENCE_TOLERANCE ? routeFlows : undefined };
      if (!reference.flows)
        onWarning({
          message: "the MNL reference did not converge, so the difference from it is left blank.",
        });
    }
    return recorded(
      combination,
      await solve(combination, { ...options, model, solver, onWarning }),
      reference.flows,
    );
  };
}

function recorded(combination: Combination, assignment: Assignment, mnlFlows?: Float64Array): SweepRun {
  const {
    converged,
    stop,
    iterations,
    loadings,
    seconds,
    objective,
    residual,
    totalCost,
    missingShortest,
    routeFlows,
  } = assignment;
  const squares = mnlFlows?.reduce((sum, flow, route) => sum + (flow - routeFlows[route]) ** 2, 0);
  return {
    ...{ ...combination, converged, stop, iterations, loadings, seconds: seconds.prepare + seconds.solve },
    ...{ objective, residual, totalCost, missingShortest },
    ...(squares !== undefined && { rmseVsMnl: Math.sqrt(squares / routeFlows.length) }),
  };
}

/** Most runs would give the same warnings with other numbers. */
function onceForEachKind(onWarning: AssignOptions["onWarning"]): (label: string, message: string) => void {
  const seen = new Set<string>();
  return (label, message) => {
    const kind = message.replace(/\d[\d.e+-]*/g, "");
    if (!seen.has(kind)) onWarning?.({ message: `${label}: ${message}` });
    seen.add(kind);
  };
}
