import type { Network } from "@sue/network";
import { convergence } from "@sue/objective";
import type { RouteArrays, Workers } from "@sue/routes";
import { breather, type Client, localClient, recipeOf, slicePairs } from "@sue/routes/internal";
import type { LineSums, LoadRequest } from "./block.js";
import { type BlockService, blockService } from "./block-service.js";
import type { CheckedClass } from "./problem.js";
import { addScaled } from "./vectors.js";

/** A loading of all blocks. Sums over classes are weighted by their passenger-car equivalents. */
export interface NetworkLoading {
  readonly linkFlows: Float64Array;
  /** By link, on request: θ Σ x (1 − x/q), which is how fast MNL would shed flow as the link's cost rises. */
  readonly sensitivities?: Float64Array;
  /** Σ q S */
  readonly logsumTotal: number;
  /** These two are NaN unless the flows were compared. */
  readonly residual: number;
  readonly rmse: number;
  /** Zero unless the line was asked for. */
  readonly line: LineSums & { readonly squaredNorm: number };
}

/** The blocks of one class on one thread. */
interface Host {
  readonly client: Client<BlockService>;
  /** The numbers of its blocks. */
  readonly blocks: number[];
}

/** A block has at least this many route-link incidences, so that its link vectors cost little beside them. */
const LEAST_INCIDENCES = 100_000;
const LEAST_INCIDENCES_PER_LINK = 96;
const MOST_BLOCKS = 256;
/** A smaller problem is solved before a worker could start. */
const LEAST_INCIDENCES_FOR_WORKERS = 400_000;

/** All pairs, in blocks that do not depend on the thread count. Answers are summed in block order. */
export class Blocks {
  loadings = 0;
  /** Workers come first, so that they are at work while this thread does its own share. */
  private readonly hosts: Host[] = [];
  private readonly classOf: CheckedClass[] = [];
  private step?: number;

  constructor(
    private readonly network: Network,
    private readonly totalTrips: number,
  ) {}

  async prepare(classes: readonly CheckedClass[], workers?: Workers, signal?: AbortSignal): Promise<void> {
    const { from, to, length, freeFlowTime } = this.network;
    const bounds = classes.map(({ routes }) => blockBounds(routes, length.length));
    const size = classes.reduce((sum, { routes }) => sum + routes.links.length, 0);
    const remoteWork: Promise<void>[] = [];
    const localWork: (() => Promise<void>)[] = [];
    classes.forEach((userClass, index) => {
      const { model, routes, fixedCosts } = userClass;
      const threads = workers && model.module && size >= LEAST_INCIDENCES_FOR_WORKERS ? workers.threads : 1;
      const hostOn = new Map<number, Host>();
      for (let i = 1; i < bounds[index].length; i++) {
        const thread = this.classOf.length % threads;
        const shared = thread > 0;
        let host = hostOn.get(thread);
        if (!host) {
          const setup = { model: recipeOf(model), from, to, length, freeFlowTime, fixedCosts, shared };
          const remote = shared ? workers?.open(thread, "blocks", setup) : undefined;
          host = {
            client: (remote as Client<BlockService>) ?? localClient(blockService(setup, model)),
            blocks: [],
          };
          hostOn.set(thread, host);
          this.hosts[shared ? "unshift" : "push"](host);
        }
        host.blocks.push(this.classOf.push(userClass) - 1);
        const { client } = host;
        const [first, end] = bounds[index].slice(i - 1);
        const pairs = { ...slicePairs(routes, first, end), trips: routes.demand.trips.slice(first, end) };
        if (shared) {
          const links = pairs.links.slice();
          remoteWork.push(client.call("add", { ...pairs, links }, [links.buffer]));
        } else localWork.push(() => client.call("add", pairs));
      }
    });
    const breathe = breather();
    const workHere = async () => {
      for (const work of localWork) {
        signal?.throwIfAborted();
        await work();
        await breathe();
      }
    };
    await Promise.all([...remoteWork, workHere()]);
  }

  /** Moves the kept route flows by `step` towards the latest loading. It takes effect with the next loading. */
  move(step: number): void {
    this.step = step;
  }

  async load(linkTimes: Float64Array, request: Omit<LoadRequest, "step"> = {}): Promise<NetworkLoading> {
    const message = { ...request, step: this.step, linkTimes };
    this.step = undefined;
    this.loadings++;
    const answers = await this.ask((client) => client.call("load", message));
    const linkFlows = new Float64Array(linkTimes.length);
    const sensitivities = request.variances ? linkFlows.slice() : undefined;
    const line = { gap: 0, slope: 0, dotPrevious: 0, squaredNorm: 0 };
    let logsumTotal = 0;
    answers.forEach((answer, block) => {
      const { pce, model } = this.classOf[block];
      addScaled(linkFlows, pce, answer.linkFlows);
      if (sensitivities && answer.linkVariances)
        addScaled(sensitivities, pce * model.theta, answer.linkVariances);
      logsumTotal += pce * answer.logsumTotal;
      if (!answer.line) return;
      line.gap += pce * answer.line.gap;
      line.slope += pce * answer.line.slope;
      line.dotPrevious += answer.line.dotPrevious;
      line.squaredNorm += answer.difference?.squared ?? 0;
    });
    const differences = answers.flatMap(({ difference }) => difference ?? []);
    const measures = request.compare
      ? convergence(differences, this.totalTrips)
      : { residual: NaN, rmse: NaN };
    return { linkFlows, sensitivities, logsumTotal, line, ...measures };
  }

  /** K(f + λd) − K(f) */
  async change(step: number): Promise<number> {
    return this.total(await this.ask((client) => client.call("change", step)));
  }

  /** A bound on K(f) from the route flows alone. */
  async routeGap(): Promise<number> {
    return this.total(await this.ask((client) => client.call("routeGap", undefined)));
  }

  private total(byBlock: readonly number[]): number {
    return byBlock.reduce((sum, value, block) => sum + this.classOf[block].pce * value, 0);
  }

  /** By class: the kept route flows, and the logsums of the latest loading. */
  async result(
    classes: readonly CheckedClass[],
  ): Promise<{ routeFlows: Float64Array; logsums: Float64Array }[]> {
    const answers = await this.ask((client) => client.call("result", undefined));
    return classes.map((userClass) => {
      const own = answers.filter((_, block) => this.classOf[block] === userClass);
      return {
        routeFlows: joined(own.map((answer) => answer.routeFlows)),
        logsums: joined(own.map((answer) => answer.logsums)),
      };
    });
  }

  close(): void {
    for (const { client } of this.hosts) client.close();
  }

  private async ask<Answer>(call: (client: Client<BlockService>) => Promise<Answer[]>): Promise<Answer[]> {
    const byHost = await Promise.all(this.hosts.map(({ client }) => call(client)));
    const byBlock = new Array<Answer>(this.classOf.length);
    this.hosts.forEach(({ blocks }, host) => {
      for (let i = 0; i < blocks.length; i++) byBlock[blocks[i]] = byHost[host][i];
    });
    return byBlock;
  }
}

/** The pairs at which blocks begin, and the end. Beyond a few, the count is one that many thread counts divide. */
function blockBounds({ pairStart, routeStart, links }: RouteArrays, linkCount: number): number[] {
  const pairs = pairStart.length - 1;
  const least = Math.max(LEAST_INCIDENCES, LEAST_INCIDENCES_PER_LINK * linkCount);
  const count = Math.min(MOST_BLOCKS, 2 ** Math.floor(Math.log2(Math.max(1, links.length / least))));
  const bounds = [0];
  for (let pair = 1; pair <= pairs; pair++) {
    if (pair === pairs || routeStart[pairStart[pair]] >= (links.length * bounds.length) / count)
      bounds.push(pair);
  }
  return bounds;
}

function joined(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  let next = 0;
  for (const part of parts) {
    whole.set(part, next);
    next += part.length;
  }
  return whole;
}
