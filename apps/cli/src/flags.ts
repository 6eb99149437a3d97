import type { ScenarioRequest } from "@sue/scenario";
import { type Command, InvalidArgumentError, Option } from "commander";

/** The flags that say what to read. */
export interface InputFlags
  extends Omit<ScenarioRequest, "folder" | "base" | "classModel" | "onWarning" | "onAssumption" | "limits"> {
  readonly example?: boolean;
  readonly closeLink?: string[];
  readonly toll?: [string, number][];
  readonly linkCost?: string;
  readonly allowUnreachable?: boolean;
}

export interface RouteFlags {
  readonly routes?: string;
  readonly generator?: string;
  readonly maxRoutes?: number;
  readonly penalty?: number;
  readonly penaltyRounds?: number;
  readonly seed?: number;
  readonly skimAllPairs?: boolean;
}

export interface ModelFlags {
  readonly model?: string;
  readonly theta?: number;
  readonly mu?: number;
  readonly gamma?: number;
  readonly beta?: number;
  readonly overlap?: string;
}

export interface SolverFlags {
  readonly solver?: string;
  readonly step?: string;
  readonly tolerance?: number;
  readonly rmse?: number;
  readonly maxIterations?: number;
}

export interface RunFlags {
  readonly plugin?: string[];
  readonly param?: [string, string][];
  readonly threads?: number;
  readonly json?: boolean;
  readonly quiet?: boolean;
}

export type Flags = InputFlags & RouteFlags & ModelFlags & SolverFlags & RunFlags;

export function isNumber(text: string): boolean {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim());
}

export function number(text: string): number {
  if (isNumber(text)) return Number(text);
  throw new InvalidArgumentError("Give one number without commas, such as 5000, 0.5 or 1e-6.");
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function assignments(text: string, earlier: [string, string][] = []): [string, string][] {
  const match = /^([^=]+)=(.+)$/.exec(text);
  if (match) return [...earlier, [match[1], match[2]]];
  throw new InvalidArgumentError("Give a name, = and a value.");
}

/** Makes these flags take comma-separated values, each read as the flag's one value was. A repeated flag adds to them. */
export function allowLists(command: Command, names: readonly string[]): void {
  for (const option of command.options.filter((option) => names.includes(option.attributeName()))) {
    const one = option.parseArg ?? ((text: string) => text);
    option.flags = option.flags.replace(">", ",...>");
    option.argParser((text, earlier: unknown[] = []) => {
      const items = text.split(",").map((item) => item.trim());
      if (items.includes("") || (one === number && !items.every(isNumber)))
        throw new InvalidArgumentError(
          `Give ${one === number ? "numbers" : "names"} with a comma between each two.`,
        );
      return [...earlier, ...items.map((item) => one(item, undefined))];
    });
  }
}

function tolls(text: string, earlier: [string, number][] = []): [string, number][] {
  const [[id, amount]] = assignments(text);
  return [...earlier, [id, number(amount)]];
}

// Flags have no defaults here, so that the library's own hold and a flag without effect can be told.

export function inputFlags(command: Command): void {
  command
    .argument("[scenario]", "a folder with a network and its trips, as TNTP, GMNS, CSV or OMX")
    .optionsGroup("Input:")
    .option("--example", "use the built-in town")
    .option("--net <file>", "the network, in place of the folder's")
    .option("--trips <file>", "the trip table, in place of the folder's")
    .option("--nodes <file>", "node coordinates, in place of the folder's")
    .option("--classes <file>", "a CSV of user classes, each with its own trips")
    .option("--preload <file>", "a CSV of link,flow that congests links but is not assigned")
    .option("--demand-scale <factor>", "multiply the trips (default: 1)", number)
    .option("--toll-factor <time>", "the cost of a unit of toll (default: the file's, else 0)", number)
    .option("--distance-factor <time>", "the cost of a unit of length (default: the file's, else 0)", number)
    .option("--link-cost <name>", "bpr or conical (default: bpr)")
    .option("--close-link <id>", "close a link; repeatable", repeated)
    .option("--toll <id=amount>", "set a link's toll; repeatable", tolls)
    .option("--allow-unreachable", "report trips that have no path, in place of refusing them")
    .optionsGroup("File formats:")
    .addOption(
      new Option("--decimal <mark>", "the decimal mark, where a file leaves it open").choices([".", ","]),
    )
    .option("--encoding <name>", "such as windows-1250 (default: detected)")
    .option("--matrix <name>", "OMX: the matrix of trips")
    .option("--lookup <name>", "OMX: the lookup of zone ids")
    .option("--length-unit <unit>", "GMNS: mi, km, m or ft")
    .option("--speed-unit <unit>", "GMNS: mph, km/h or m/s")
    .option("--use <name>", "GMNS: keep the links that allow this use, or all (default: car)")
    .option("--cross-centroids", "GMNS: routes may pass through zones' nodes")
    .option("--no-cross-centroids", "GMNS: they may not");
}

export function routeFlags(command: Command): void {
  command
    .optionsGroup("Routes:")
    .addOption(new Option("--routes <file>", "read the routes from a CSV").conflicts("generator"))
    .option("--generator <name>", "elimination-penalty (default), elimination, penalty or simulation")
    .option("--max-routes <count>", "the most routes a pair (default: 10)", number)
    .option("--penalty <share>", "how much a round raises the latest route's costs (default: 0.05)", number)
    .option("--penalty-rounds <count>", "the most rounds a pair (default: 80)", number)
    .option("--seed <number>", "for simulation (default: 1)", number);
}

export function modelFlags(command: Command): void {
  command
    .optionsGroup("Route choice:")
    .option("--model <name>", "cnl (default), mnl, pcl, psl or c-logit")
    .option("--theta <number>", "the dispersion θ, per unit of time (default: 0.5)", number)
    .option("--mu <number>", "the nesting coefficient μ of cnl, in (0, 1] (default: 0.5)", number)
    .option("--gamma <number>", "the exponent γ of overlap (default: 1)", number)
    .option("--beta <number>", "the weight β of the correction in psl and c-logit (default: 1)", number)
    .option("--overlap <measure>", "length (default) or free-flow-time");
}

export function solverFlags(command: Command): void {
  command
    .optionsGroup("Solver:")
    .option("--solver <name>", "dual (default) or dsd")
    .option(
      "--step <rule>",
      "for dsd, which it implies: armijo (default), golden-section, msa or barzilai-borwein",
    )
    .option("--tolerance <residual>", "stop at this Σ|h − f| / Σq (default: 1e-8)", number)
    .addOption(
      new Option("--rmse <flow>", "stop at this RMSE of route flows instead")
        .argParser(number)
        .conflicts("tolerance"),
    )
    .option("--max-iterations <count>", "(default: 10000)", number);
}

export function runFlags(command: Command): void {
  command
    .optionsGroup("Running:")
    .option(
      "--plugin <module>",
      "a file or package with more models, rules or generators; repeatable",
      repeated,
    )
    .option(
      "--param <name=value>",
      "a parameter of a part, such as armijo.epsilon=0.1; repeatable",
      assignments,
    )
    .option("--threads <count>", "(default: all cores)", number)
    .option("--json", "print the summary alone, as JSON")
    .option("--quiet", "print only errors, and JSON if asked");
}
