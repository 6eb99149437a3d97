import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import type { FlowFile } from "@sue/analysis";
import { InputError } from "@sue/network";
import type { ResultFolder } from "@sue/results";
import { Command } from "commander";
import { disk, resultFolder } from "../disk.js";
import { number } from "../flags.js";
import { checkWritable, writeWhole } from "../output.js";
import { print, printJson, printWarning } from "../terminal.js";

interface CompareFlags {
  readonly pairs?: number;
  readonly out?: string;
  readonly report: boolean;
  readonly json?: boolean;
  readonly quiet?: boolean;
}

const FILES = ["link-flows.csv", "pair-flows.csv", "route-flows.csv", "comparison.json", "report.html"];

export function compareCommand(): Command {
  return new Command("compare")
    .description("Show how the flows of one result differ from another's")
    .argument("<a>", "a folder that sue assign --out wrote, or a TNTP flow file")
    .argument("<b>", "another; differences are B − A")
    .option("--pairs <count>", "how many of the pairs that differ most to give (default: 20)", number)
    .option("--out <dir>", "write the tables and report.html there")
    .option("--no-report", "leave out report.html")
    .option("--json", "print the summary alone, as JSON")
    .option("--quiet", "print only errors, and JSON if asked")
    .action(run)
    .addHelpText(
      "after",
      `
Examples:
  sue compare mnl cnl
  sue compare today bridge-closed --out difference
  sue compare results SiouxFalls_flow.tntp --json

Exit codes: 0 compared, 2 bad input.`,
    );
}

async function run(a: string, b: string, flags: CompareFlags): Promise<void> {
  const { out, pairs } = flags;
  const [{ compare, comparisonFiles, summarizeComparison }, { comparisonText }, { dropReport, writeReport }] =
    await Promise.all([
      import("@sue/analysis"),
      import("../comparison-text.js"),
      import("../report-file.js"),
    ]);
  const [first, second] = [sideAt(a), sideAt(b)];
  if (out) checkWritable(out, FILES, [a, b]);
  const comparison = compare(first, second, { pairs });
  if (out) {
    if (existsSync(join(out, "comparison.json"))) dropReport(out);
    for (const { name, content } of comparisonFiles(comparison)) writeWhole(join(out, name), content);
    if (flags.report) await writeReport(out, ({ compareReport }) => compareReport(comparison));
  }
  const summary = summarizeComparison(comparison);
  if (!flags.quiet) for (const message of summary.notes) printWarning({ message }, "note");
  if (flags.json) printJson(summary);
  else if (!flags.quiet) print(comparisonText(summary, out));
}

function sideAt(path: string): ResultFolder | FlowFile {
  if (existsSync(path) && statSync(path).isDirectory()) return resultFolder(path);
  if (/\.(csv|json|html)$/i.test(path) && existsSync(path)) {
    const remedy = "Give the folder that sue assign --out wrote, or a TNTP flow file";
    throw new InputError({ file: path, cause: "it is neither a result folder nor a TNTP file", remedy });
  }
  return { file: path, source: disk.read(path) };
}
