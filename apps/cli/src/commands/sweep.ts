import { existsSync } from "node:fs";
import { join } from "node:path";
import type { SweepFolder } from "@sue/analysis";
import type { Solver } from "@sue/solver";
import { Command } from "commander";
import { resultFolder } from "../disk.js";
import { EXIT } from "../exit.js";
import {
  allowLists,
  type Flags,
  inputFlags,
  modelFlags,
  routeFlags,
  runFlags,
  solverFlags,
} from "../flags.js";
import { loadScenario, runJob } from "../job.js";
import { checkWritable, writeWhole } from "../output.js";
import { PartMaker } from "../parts.js";
import { print, printJson, printWarning } from "../terminal.js";

const LISTS = ["model", "theta", "mu", "solver", "step", "demandScale"] as const;
type Lists = { readonly [Name in (typeof LISTS)[number]]?: NonNullable<Flags[Name]>[] };

interface SweepFlags extends Omit<Flags, keyof Lists>, Lists {
  readonly out: string;
  readonly report: boolean;
}

export function sweepCommand(): Command {
  const command = new Command("sweep").description(
    "Solve each combination of comma-separated values on one route set",
  );
  for (const addFlags of [inputFlags, routeFlags, modelFlags, solverFlags]) addFlags(command);
  allowLists(command, LISTS);
  command.options.find(({ long }) => long === "--classes")?.hideHelp();
  command
    .optionsGroup("Output:")
    .requiredOption("--out <dir>", "save each run there as it ends, and go on from those that it holds")
    .option("--no-report", "leave out report.html");
  runFlags(command);
  return command.action(run).addHelpText(
    "after",
    `
Examples:
  sue sweep --example --model mnl,cnl --theta 0.1,0.5,1 --mu 0.25,0.5,0.75 --out sweep
  sue sweep SiouxFalls --step msa,armijo,golden-section --rmse 0.1 --out steps
  sue sweep Winnipeg --demand-scale 0.5,1,1.5,2 --out demand

Run the same command to resume, or add values to extend the sweep.
Exit codes: 0 all converged, 2 bad input, 3 some did not converge, 130 interrupted.`,
  );
}

async function run(folder: string | undefined, given: SweepFlags): Promise<void> {
  const {
    model: names,
    theta: thetas,
    mu: mus,
    solver: _,
    step: __,
    demandScale: demandScales,
    ...rest
  } = given;
  const { out } = given;
  const [{ sweep }, { runLine, sweepText }, { pluginDigest }, { dropReport, writeReport }] =
    await Promise.all([
      import("@sue/analysis"),
      import("../sweep-text.js"),
      import("../plugin-digest.js"),
      import("../report-file.js"),
    ]);
  // With a value for each list, a flag that no model takes gets its usual warning.
  const flags: Flags = { ...rest, model: names?.[0], theta: thetas?.[0], mu: mus?.[0] };
  const parts = await PartMaker.load(flags);
  const values = (name: string, list?: number[]) => list?.map((value) => ({ [name]: value })) ?? [{}];
  const models = (names ?? [undefined]).flatMap((name) =>
    values("theta", thetas).flatMap((theta) =>
      values("mu", mus).map((mu) => parts.model(name, { ...theta, ...mu })),
    ),
  );
  const solvers = solversOf(parts, given);
  const scenario = await loadScenario(folder, flags, parts);
  checkWritable(
    out,
    ["sweep.json", "runs.csv", "routes.csv", "report.html"],
    [...scenario.files, flags.routes],
  );

  const resumed = existsSync(join(out, "sweep.json"));
  let solved = 0;
  const result = await runJob(flags, parts, (options, bar) =>
    sweep(scenario, {
      ...{ ...options, models, solvers, demandScales },
      folder: sweepFolder(out),
      pluginDigests: flags.plugin?.map(pluginDigest),
      onRun(run, { done, total }) {
        if (solved++ === 0 && resumed) dropReport(out);
        bar.clear();
        if (!flags.quiet) printWarning({ message: runLine(run) }, `run ${done} of ${total}`);
      },
    }),
  );
  if (given.report && result.runs.length > 0)
    await writeReport(out, ({ sweepReport }) => sweepReport(result));
  if (flags.json) printJson(result);
  else if (!flags.quiet) print(sweepText(result, solved, out));
  if (!result.complete) process.exitCode = EXIT.interrupted;
  else if (result.runs.some(({ converged }) => !converged)) process.exitCode = EXIT.notConverged;
}

/** Step rules are for dsd. If it is not among the solvers, they are refused as in `sue assign`. */
function solversOf(parts: PartMaker, { solver: names, step: steps }: Lists): Solver[] {
  return (names ?? [undefined]).flatMap((solver) =>
    !steps || (solver !== "dsd" && names?.includes("dsd"))
      ? parts.solver({ solver })
      : steps.map((step) => parts.solver({ solver, step })),
  );
}

function sweepFolder(path: string): SweepFolder {
  return {
    path,
    read: (name) => (existsSync(path) ? resultFolder(path).read(name) : undefined),
    write: (name, content) => writeWhole(join(path, name), content),
  };
}
