import { type AssignOptions, changeLinks, exampleTown } from "@sue/assign";
import { readCsvRoutes } from "@sue/io-csv";
import { InputError, type Warning } from "@sue/network";
import { workerPool } from "@sue/parallel";
import { type LoadedScenario, readScenario } from "@sue/scenario";
import { chunksOf, disk } from "./disk.js";
import { interruptSignal } from "./exit.js";
import type { Flags } from "./flags.js";
import type { PartMaker } from "./parts.js";
import { type ProgressBar, progressBar } from "./progress.js";
import { printWarning } from "./terminal.js";

/** Reads the scenario that the flags describe, and prints its warnings unless `onWarning` takes them. */
export async function loadScenario(
  folder: string | undefined,
  flags: Flags,
  parts: PartMaker,
  onWarning?: (warning: Warning) => void,
): Promise<LoadedScenario> {
  if (flags.example && folder !== undefined) {
    throw new InputError({ cause: "both a scenario and --example are given", remedy: "Give one of the two" });
  }
  if (!flags.example && folder === undefined && !flags.net) {
    throw new InputError({
      cause: "no scenario is given",
      remedy: "Give a folder, or --net and --trips, or try --example",
    });
  }
  const say = (label: string) =>
    onWarning ?? ((warning: Warning) => flags.quiet || printWarning(warning, label));
  const linkCost = parts.linkCost();
  const scenario = await readScenario(disk, {
    ...flags,
    folder,
    base: flags.example ? exampleTown() : undefined,
    classModel: (name, parameters) => parts.model(name, parameters),
    onWarning: say("warning"),
    onAssumption: (message) => say("note")({ message }),
  });
  if (!flags.closeLink && !flags.toll) return { ...scenario, linkCost };
  const tolls = Object.fromEntries(flags.toll ?? []);
  for (const ids of [flags.closeLink ?? [], Object.keys(tolls)]) {
    for (const id of ids) {
      const other = `${id}-reverse`;
      if (scenario.network.linkIds.includes(other) && !ids.includes(other))
        say("note")({
          message: `link ${id} is one direction of a road. The other, ${other}, stays as it is.`,
        });
    }
  }
  const network = changeLinks(scenario.network, { close: flags.closeLink, tolls });
  if (
    flags.toll &&
    !(scenario.classes ?? [{ tollFactor: undefined }]).some((own) => own.tollFactor ?? network.tollFactor)
  ) {
    throw new InputError({
      cause: "--toll would change nothing, as the toll factor is 0",
      remedy: "Give --toll-factor too",
    });
  }
  return { ...scenario, network, linkCost };
}

/**
 * Runs `work` with the options that all commands share: routes, limits, threads, Ctrl-C, progress and warnings.
 * Make the other parts first, since this is where a parameter that none took is noticed.
 */
export async function runJob<Result>(
  flags: Flags,
  parts: PartMaker,
  work: (options: AssignOptions, bar: ProgressBar) => Promise<Result>,
): Promise<Result> {
  const { routes: file, tolerance, rmse, maxIterations, allowUnreachable, decimal, encoding } = flags;
  const generator = parts.generator();
  const bar = await progressBar(flags.quiet, rmse ?? tolerance ?? 1e-8);
  const onWarning = (warning: Warning) => {
    bar.clear();
    if (!flags.quiet) printWarning(warning);
  };
  parts.unused().forEach(onWarning);
  const routes = file
    ? { file, rows: () => readCsvRoutes(chunksOf(file), { file, decimal, encoding, onWarning }) }
    : undefined;
  const workers = workerPool({ threads: flags.threads });
  try {
    const limits = { tolerance, rmse, maxIterations, allowUnreachable };
    return await work(
      {
        ...limits,
        generator,
        routes,
        workers,
        signal: interruptSignal(),
        onProgress: bar.show,
        onWarning,
      },
      bar,
    );
  } finally {
    bar.clear();
    await workers.close();
  }
}
