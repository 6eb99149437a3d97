import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Scenario } from "@sue/assign";
import { readTntpNetwork, readTntpTrips } from "@sue/io-tntp";
import { InputError, scaleDemand } from "@sue/network";
import { eliminationPenalty, type RouteGenerator } from "@sue/routes";

export const repository: string = fileURLToPath(new URL("../../..", import.meta.url));

/** A network as the paper used it, and how to test it. */
export interface Case {
  readonly scenario: Scenario;
  readonly generator: RouteGenerator;
  /** The most iterations of a run, as MSA may need very many. */
  readonly cap: number;
  /** A time is the best of this many runs. */
  readonly repeats: number;
  /** Whether all three step rules are run at every θ and μ, and not Armijo's alone. */
  readonly allRules: boolean;
}

export interface Cases<Value = Case> {
  readonly siouxFalls: Value;
  /** The paper does not state its unit of time, so the other reading is tested too. */
  readonly siouxFallsFileTimes: Value;
  readonly winnipeg: Value;
}

/** The public files, brought to the paper's units and route counts. */
export function paperCases(): Cases {
  const sioux = readPublic("SiouxFalls");
  const inThousands = (name: string, timeScale: number): Scenario => ({
    name,
    network: {
      ...sioux.network,
      capacity: sioux.network.capacity.map((capacity) => capacity * 0.001),
      freeFlowTime: sioux.network.freeFlowTime.map((time) => time * timeScale),
    },
    demand: scaleDemand(sioux.demand, 0.001),
  });
  const small = {
    generator: eliminationPenalty({ maxRoutes: 13, penaltyRounds: 50 }),
    cap: 10_000,
    repeats: 3,
  };
  const { network, demand } = readPublic("Winnipeg-Asymmetric");
  return {
    siouxFalls: { ...small, scenario: inThousands("Sioux Falls", 0.01), allRules: true },
    siouxFallsFileTimes: {
      ...small,
      scenario: inThousands("Sioux Falls, file times", 1),
      repeats: 1,
      allRules: false,
    },
    winnipeg: {
      scenario: { name: "Winnipeg", network, demand: scaleDemand(demand, 0.04) },
      generator: eliminationPenalty({ maxRoutes: 50, penaltyRounds: 80 }),
      cap: 1000,
      repeats: 1,
      allRules: false,
    },
  };
}

function readPublic(name: string) {
  const folder = resolve(repository, process.env.SUE_DATA ?? "../shared", "tntp", name);
  const read = (role: string) => {
    const file = existsSync(folder) && readdirSync(folder).find((file) => file.endsWith(`_${role}.tntp`));
    if (file) return readFileSync(join(folder, file));
    throw new InputError({
      file: folder,
      cause: `there is no *_${role}.tntp`,
      remedy: "Set SUE_DATA as docs/data.md says",
    });
  };
  return { network: readTntpNetwork(read("net")), demand: readTntpTrips(read("trips")) };
}
