import { type Assignment, type AssignOptions, assign, findLinks, selectLink, skim } from "@sue/assign";
import {
  type ResultFile,
  type RunRecord,
  resultFiles,
  type Summary,
  skimMatrices,
  summarize,
  warmStartFlows,
} from "@sue/results";
import { Command } from "commander";
import { resultFolder } from "../disk.js";
import { EXIT } from "../exit.js";
import { type Flags, inputFlags, modelFlags, repeated, routeFlags, runFlags, solverFlags } from "../flags.js";
import { loadScenario, runJob } from "../job.js";
import { checkWritable, writeResult } from "../output.js";
import { PartMaker } from "../parts.js";
import { summaryText } from "../summary-text.js";
import { print, printJson } from "../terminal.js";

interface AssignFlags extends Flags {
  readonly columnGeneration?: boolean;
  readonly warmStart?: string;
  readonly out?: string;
  readonly report: boolean;
  readonly selectLink?: string[];
  readonly skims?: boolean;
}

const USUAL_FILES = ["links.csv", "routes.csv", "pairs.csv", "convergence.csv", "nodes.csv", "links.geojson"];

export function assignCommand(): Command {
  const command = new Command("assign").description("Find the equilibrium flows of a scenario");
  for (const addFlags of [inputFlags, routeFlags, modelFlags, solverFlags]) addFlags(command);
  command
    .option("--column-generation", "add each pair's shortest route at equilibrium, until none is missing")
    .option("--warm-start <dir>", "begin from an earlier result")
    .optionsGroup("Output:")
    .option("--out <dir>", "write the tables and report.html there")
    .option("--no-report", "leave out report.html")
    .option("--select-link <id>", "write the flows and trips that use this link; repeatable", repeated)
    .option("--skims", "write each pair's logsum, cost, time, distance and toll, as CSV and OMX")
    .option("--skim-all-pairs", "the same for all zone pairs, those without trips too");
  runFlags(command);
  return command.action(run).addHelpText(
    "after",
    `
Examples:
  sue assign --example --out results
  sue assign SiouxFalls --model mnl --theta 0.2
  sue assign Winnipeg --max-routes 50 --step armijo --rmse 1e-4 --out results
  sue assign --net link.csv --trips am.omx --column-generation --skims --out am

Exit codes: 0 converged, 2 bad input, 3 not converged, 130 interrupted.`,
  );
}

async function run(folder: string | undefined, flags: AssignFlags, command: Command): Promise<void> {
  const began = performance.now();
  const { out, columnGeneration, warmStart } = flags;
  if (!out && (flags.selectLink || flags.skims || flags.skimAllPairs)) {
    command.error("error: --select-link and --skims write files. Give --out DIR too.");
  }
  const parts = await PartMaker.load(flags);
  const [model, solver] = [parts.model(), parts.solver()];
  const scenario = await loadScenario(folder, flags, parts);
  findLinks(scenario.network, flags.selectLink ?? []);
  const initialLinkFlows = warmStart ? warmStartFlows(scenario, resultFolder(warmStart)) : undefined;
  if (out) checkWritable(out, fileNames(flags), [...scenario.files, flags.routes]);
  const read = (performance.now() - began) / 1000;

  const { assignment, summary } = await runJob(flags, parts, async (options) => {
    const assignment = await assign(scenario, {
      ...options,
      model,
      solver,
      columnGeneration,
      initialLinkFlows,
    });
    const record = { settings: recordedFlags(folder, flags, options), seconds: { read } };
    return {
      assignment,
      summary: out ? await write(out, assignment, record, flags, options) : summarize(assignment, record),
    };
  });
  if (flags.json) printJson(summary);
  else if (!flags.quiet) print(summaryText(assignment, summary, out));
  if (!summary.converged)
    process.exitCode = summary.stop === "aborted" ? EXIT.interrupted : EXIT.notConverged;
}

function fileNames({ report, selectLink, skims, skimAllPairs }: AssignFlags): string[] {
  return [
    ...USUAL_FILES,
    ...(selectLink ? ["select-link.csv", "select-link-trips.csv"] : []),
    ...(skims || skimAllPairs ? ["skims.csv", "skims.omx"] : []),
    ...(report ? ["report.html"] : []),
    "summary.json",
  ];
}

/** Flags that the assignment itself does not record. */
const RECORDED = [
  ...([
    "example",
    "net",
    "trips",
    "nodes",
    "classes",
    "preload",
    "routes",
    "warmStart",
    "allowUnreachable",
  ] as const),
  ...(["matrix", "lookup", "lengthUnit", "speedUnit", "use", "crossCentroids"] as const),
];

function recordedFlags(
  scenario: string | undefined,
  flags: AssignFlags,
  { workers }: AssignOptions,
): RunRecord["settings"] {
  const given = {
    scenario,
    ...Object.fromEntries(RECORDED.map((name) => [name, flags[name]])),
    demandScale: flags.demandScale ?? 1,
    plugin: flags.plugin?.join(";"),
    closeLink: flags.closeLink?.join(";"),
    toll: flags.toll?.map((toll) => toll.join("=")).join(";"),
    selectLink: flags.selectLink?.join(";"),
    threads: workers?.threads,
  };
  return Object.fromEntries(
    Object.entries(given).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])),
  );
}

async function write(
  out: string,
  assignment: Assignment,
  record: RunRecord,
  flags: AssignFlags,
  { workers }: AssignOptions,
): Promise<Summary> {
  const began = performance.now();
  const selection = flags.selectLink && selectLink(assignment, flags.selectLink);
  // Whoever interrupts a run does not want to wait for the routes of all other pairs.
  const allPairs = flags.skimAllPairs && assignment.stop !== "aborted";
  const skims = flags.skims || flags.skimAllPairs ? await skim(assignment, { allPairs, workers }) : undefined;
  const files = resultFiles(assignment, { selection, skims });
  if (skims) {
    const { writeOmx } = await import("@sue/io-omx");
    files.push({ name: "skims.omx", content: [await writeOmx(skimMatrices(skims))] });
  }
  if (flags.report) {
    const { assignReport } = await import("@sue/report");
    const report = assignReport(assignment, { selection, settings: record.settings });
    files.push({ name: "report.html", content: [report] });
  }
  let summary = summarize(assignment, record);
  function* withSummary(): Iterable<ResultFile> {
    yield* files;
    const seconds = { ...record.seconds, write: (performance.now() - began) / 1000 };
    summary = summarize(assignment, { ...record, seconds, files: files.map(({ name }) => name) });
    yield { name: "summary.json", content: [`${JSON.stringify(summary, null, 2)}\n`] };
  }
  writeResult(out, withSummary());
  return summary;
}
