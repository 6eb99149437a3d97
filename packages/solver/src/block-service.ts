import type { ChoiceModel } from "@sue/choice-models";
import { type Component, InputError } from "@sue/network";
import type { RouteArrays } from "@sue/routes";
import { Block, type BlockLoading, type LoadRequest } from "./block.js";
import { addScaled } from "./vectors.js";

/** What a thread needs to hold blocks of one class. */
export interface BlockServiceSetup {
  readonly model: Component;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly length: Float64Array;
  /** `Infinity` on a closed link. */
  readonly freeFlowTime: Float64Array;
  /** By link: the class's toll and distance costs. */
  readonly fixedCosts: Float64Array;
  /** Whether link vectors go back through shared memory, which spares a message their copy. */
  readonly shared: boolean;
}

/** The blocks of one class on one thread. Each answer lists them in the order in which they were added. */
export interface BlockService {
  add(pairs: RouteArrays & { readonly trips: Float64Array }): void;
  load(request: LoadRequest & { readonly linkTimes: Float64Array }): BlockLoading[];
  change(step: number): number[];
  routeGap(nothing: undefined): number[];
  result(nothing: undefined): ReturnType<Block["result"]>[];
}

export function blockService(setup: BlockServiceSetup, model: ChoiceModel): BlockService {
  const { length, freeFlowTime, fixedCosts } = setup;
  const links = length.length;
  const tails = setup.from.map((node, link) => (freeFlowTime[link] < Infinity ? node : -1));
  const linkCosts = new Float64Array(links);
  const blocks: Block[] = [];
  const outboxes: Float64Array[] = [];
  const share = (loading: BlockLoading, block: number): BlockLoading => {
    outboxes[block] ??= new Float64Array(new SharedArrayBuffer(16 * links));
    const outbox = outboxes[block];
    outbox.set(loading.linkFlows);
    if (loading.linkVariances) outbox.set(loading.linkVariances, links);
    const linkVariances = loading.linkVariances && outbox.subarray(links);
    return { ...loading, linkFlows: outbox.subarray(0, links), linkVariances };
  };
  return {
    add(pairs) {
      const stray = firstStrayLink(pairs.routeStart, pairs.links, tails, setup.to);
      if (stray !== undefined) {
        throw foreignRoute(
          `a route uses the link at index ${stray}, which is closed or not in the network, or does not follow the link before`,
        );
      }
      blocks.push(new Block(model, { ...pairs, length, freeFlowTime }));
    },
    load(request) {
      linkCosts.set(request.linkTimes);
      addScaled(linkCosts, 1, fixedCosts);
      const loadings = blocks.map((block) => block.load(linkCosts, request));
      return setup.shared ? loadings.map(share) : loadings;
    },
    change: (step) => blocks.map((block) => block.change(step)),
    routeGap: () => blocks.map((block) => block.routeGap()),
    result: () => blocks.map((block) => block.result()),
  };
}

/** `tails` is -1 on a closed link. */
function firstStrayLink(
  routeStart: Int32Array,
  links: Int32Array,
  tails: Int32Array,
  heads: Int32Array,
): number | undefined {
  for (let route = 1; route < routeStart.length; route++) {
    let node = Math.max(0, tails[links[routeStart[route - 1]]]);
    for (let i = routeStart[route - 1], end = routeStart[route]; i < end; i++) {
      if (tails[links[i]] !== node) return links[i];
      node = heads[links[i]];
    }
  }
  return undefined;
}

export function foreignRoute(cause: string): InputError {
  return new InputError({ cause, remedy: "Make the routes on the network that is solved" });
}
