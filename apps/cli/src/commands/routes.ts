import { basename, dirname } from "node:path";
import { scenarioRoutes } from "@sue/assign";
import { routeSetCsv } from "@sue/results";
import { Command } from "commander";
import { type Flags, inputFlags, routeFlags, runFlags } from "../flags.js";
import { loadScenario, runJob } from "../job.js";
import { checkWritable, writeWhole } from "../output.js";
import { PartMaker } from "../parts.js";
import { counted, print, printJson } from "../terminal.js";

export function routesCommand(): Command {
  const command = new Command("routes")
    .description("Generate a route set, to use again with --routes")
    .requiredOption("--out <file>", "the CSV to write");
  for (const addFlags of [inputFlags, routeFlags, runFlags]) addFlags(command);
  return command.action(run).addHelpText(
    "after",
    `
Examples:
  sue routes Winnipeg --max-routes 50 --out routes.csv
  sue assign Winnipeg --routes routes.csv --model mnl`,
  );
}

async function run(folder: string | undefined, flags: Flags & { readonly out: string }): Promise<void> {
  const { out } = flags;
  const parts = await PartMaker.load(flags);
  const scenario = await loadScenario(folder, flags, parts);
  checkWritable(dirname(out), [basename(out)], [...scenario.files, flags.routes]);
  const sets = await runJob(flags, parts, (options) => scenarioRoutes(scenario, options));
  const classes = sets.map((routes, index) => ({ name: scenario.classes?.[index].name ?? "", routes }));
  writeWhole(out, routeSetCsv(scenario.network, classes));

  const pairs = sets.reduce((sum, { demand }) => sum + demand.trips.length, 0);
  const routes = sets.reduce((sum, { routeStart }) => sum + routeStart.length - 1, 0);
  const unreachablePairs = sets.reduce((sum, { unreachable }) => sum + unreachable.trips.length, 0);
  const lost = unreachablePairs > 0 ? `; no path for ${counted(unreachablePairs, "more pair")}` : "";
  if (flags.json) printJson({ pairs, routes, unreachablePairs });
  else if (!flags.quiet) print(`${out}: ${counted(routes, "route")} for ${counted(pairs, "pair")}${lost}`);
}
