import { checkScenario, type Findings, type Scenario } from "@sue/assign";
import { formatFinding, InputError, type Warning } from "@sue/network";
import { Command } from "commander";
import { EXIT } from "../exit.js";
import { type Flags, inputFlags, modelFlags, runFlags } from "../flags.js";
import { loadScenario, runJob } from "../job.js";
import { PartMaker } from "../parts.js";
import { counted, print, printJson } from "../terminal.js";

/** The rest are counted; `--json` has them all. */
const FAULTS_SHOWN = 50;

export function checkCommand(): Command {
  const command = new Command("check")
    .description("List every fault and oddity in the input, without solving")
    .option("--routes <file>", "check a route file too");
  for (const addFlags of [inputFlags, modelFlags, runFlags]) addFlags(command);
  return command.action(run).addHelpText(
    "after",
    `
Examples:
  sue check my-network
  sue check --net link.csv --trips demand.csv --theta 0.01 --json

Exit codes: 0 no faults, 2 faults.`,
  );
}

async function run(folder: string | undefined, flags: Flags): Promise<void> {
  const parts = await PartMaker.load(flags);
  const model = parts.model();
  const warnings: Warning[] = [];
  let findings: Findings;
  let size = "";
  try {
    const scenario = await loadScenario(folder, flags, parts, (warning) => warnings.push(warning));
    size = sizeOf(scenario);
    findings = await runJob(flags, parts, (options) => checkScenario(scenario, { ...options, model }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    findings = { faults: error.faults, warnings };
  }
  const { faults } = findings;
  if (faults.length > 0) process.exitCode = EXIT.badInput;
  if (flags.json) return printJson(findings);
  if (size && !flags.quiet) print(size);
  for (const fault of faults.slice(0, FAULTS_SHOWN)) print(`fault: ${formatFinding(fault)}`);
  if (faults.length > FAULTS_SHOWN) print(`... and ${counted(faults.length - FAULTS_SHOWN, "more fault")}.`);
  if (flags.quiet) return;
  for (const warning of findings.warnings) print(`note: ${formatFinding(warning)}`);
  if (!size) print("Zones, paths and oddities are checked once the files can be read.");
  print(`${counted(faults.length, "fault")}, ${counted(findings.warnings.length, "note")}.`);
}

function sizeOf({ name, network, demand, classes = [] }: Scenario): string {
  const tables = demand ? [demand] : classes.map((input) => input.demand);
  const pairs = tables.reduce((sum, { trips }) => sum + trips.length, 0);
  const trips = tables.reduce((sum, table) => table.trips.reduce((a, b) => a + b, sum), 0);
  const counts = { node: network.nodeIds.length, link: network.linkIds.length, pair: pairs, trip: trips };
  return `${name || "Scenario"}: ${Object.entries(counts)
    .map(([noun, count]) => counted(count, noun))
    .join(", ")}`;
}
