import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { readTntpNetwork, readTntpTrips } from "@sue/io-tntp";
import type { Demand, Network } from "@sue/network";
import type { Summary } from "@sue/results";
import type { RouteArrays } from "@sue/routes";

export const repository: string = fileURLToPath(new URL("../../..", import.meta.url));
export const command: string = join(repository, "apps/cli/dist/main.js");

/** The folder of a public TNTP network. */
export function dataFolder(name: string): string {
  const folder = resolve(repository, process.env.SUE_DATA ?? "../shared", "tntp", name);
  if (existsSync(folder)) return folder;
  console.log(`Skipped: SUE_DATA has no tntp/${name} (see docs/data.md).`);
  return process.exit(0);
}

export function dataFile(name: string, role: "net" | "trips" | "node"): string {
  const folder = dataFolder(name);
  return join(
    folder,
    readdirSync(folder).find((file) => file.endsWith(`_${role}.tntp`)) ?? `${name}_${role}.tntp`,
  );
}

export function readPublic(name: string): { network: Network; demand: Demand } {
  return {
    network: readTntpNetwork(readFileSync(dataFile(name, "net"))),
    demand: readTntpTrips(readFileSync(dataFile(name, "trips"))),
  };
}

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}

export function secondsOf(work: () => unknown): number {
  const began = performance.now();
  work();
  return (performance.now() - began) / 1000;
}

/** The unit of speed: a plain loop that sums link costs along every route, at its best of 15. */
export function passSeconds({ routeStart, links }: RouteArrays, costs: Float64Array): number {
  const sums = new Float64Array(routeStart.length - 1);
  return Math.min(...Array.from({ length: 15 }, () => secondsOf(() => pass(routeStart, links, costs, sums))));
}

function pass(routeStart: Int32Array, links: Int32Array, costs: Float64Array, sums: Float64Array): void {
  for (let route = 0; route < sums.length; route++) {
    let sum = 0;
    for (let i = routeStart[route], end = routeStart[route + 1]; i < end; i++) sum += costs[links[i]];
    sums[route] = sum;
  }
}

export interface Measured extends Summary {
  readonly wallSeconds: number;
  readonly peakBytes: number;
}

/** Runs `sue assign` in a process of its own, as a user would: nothing is warmed up. */
export function runAssign(...flags: string[]): Measured {
  const probe = new URL("peak-memory.js", import.meta.url).href;
  const began = performance.now();
  const run = spawnSync(
    process.execPath,
    ["--import", probe, command, "assign", ...flags, "--json", "--quiet"],
    {
      stdio: ["ignore", "pipe", "inherit", "pipe"],
    },
  );
  const wallSeconds = (performance.now() - began) / 1000;
  if (run.status !== 0 && run.status !== 3)
    throw new Error(`sue assign ${flags.join(" ")} ended with ${run.status ?? run.signal}.`);
  return { ...JSON.parse(String(run.stdout)), wallSeconds, peakBytes: Number(run.output[3]) };
}

export function mebibytes(bytes: number): string {
  return `${Math.round(bytes / 2 ** 20)} MiB`;
}

/** Prints rows as a Markdown table. */
export function printTable(rows: readonly (readonly (string | number)[])[]): void {
  const [header, ...body] = rows;
  for (const row of [header, header.map(() => "---"), ...body]) console.log(`| ${row.join(" | ")} |`);
  console.log();
}
