import type { ChoiceModel } from "@sue/choice-models";
import { type Component, InputError } from "@sue/network";
import type { RouteArrays } from "@sue/routes";
import { Block, type BlockLoading, type LoadRequest } from "./block.js";
import { addScaled } from "./vectors.js";

/** What a thread needs to hold blocks of one class. */
export interface BlockServiceSetup {
  readonly model: Component;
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
  const open = Uint8Array.from(freeFlowTime, (time) => Number(time < Infinity));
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
      checkOpen(pairs.links, open);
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

function checkOpen(links: Int32Array, open: Uint8Array): void {
  for (let i = 0; i < links.length; i++) {
    if (open[links[i]] === 1) continue;
    throw new InputError({
      cause: `a route uses the link at index ${links[i]}, which is closed or not in the network`,
      remedy: "Make the routes on the network that is solved",
    });
  }
}
