import type { RouteArrays } from "@sue/routes";
import { IntList } from "@sue/wasm";
import { type SumSorter, sumSorter } from "./sort-sums.js";

/**
 * The routes of some pairs in the form that the kernels read.
 *
 * Within a pair, links used by exactly the same routes merge into one nest. A route is then a sum of
 * nests, written as a tree of additions, and routes share the additions that they have in common.
 * A pair's slots are its nests followed by its sums. The arrays are described in assembly/pair.ts.
 */
export interface MergedNests {
  readonly arrays: Readonly<Record<ArrayName, Int32Array>>;
  readonly mostSlots: number;
  readonly mostRoutes: number;
}

type ArrayName = "nestStart" | "furtherStart" | "sumStart" | "nestLink" | "further" | "sums" | "routeSlot";

/**
 * Merges each pair's links into nests. A route for which `standsAlone` holds also gets a nest of its
 * own, on the made-up link `linkCount`.
 */
export function mergeNests(
  routes: RouteArrays,
  linkCount: number,
  standsAlone?: (route: number) => boolean,
): MergedNests {
  const merger = new Merger(routes, linkCount, standsAlone);
  for (let pair = 0; pair + 1 < routes.pairStart.length; pair++) merger.addPair(pair);
  return merger.result();
}

/** Lists each route's nests by their slots, from the arrays as they lie in a kernel. */
export function nestsOfRoutes(array: (name: ArrayName | "pairStart") => Int32Array): {
  routeNestStart: Int32Array;
  routeNests: Int32Array;
} {
  const [pairStart, nestStart, sumStart] = [array("pairStart"), array("nestStart"), array("sumStart")];
  const [sums, routeSlot] = [array("sums"), array("routeSlot")];
  const routeNestStart = new Int32Array(routeSlot.length + 1);
  const members = new IntList(8 * routeSlot.length);
  const pending: number[] = [];
  for (let pair = 0; pair + 1 < pairStart.length; pair++) {
    const nests = nestStart[pair + 1] - nestStart[pair];
    const firstSum = sumStart[pair] - 2 * nests;
    for (let route = pairStart[pair]; route < pairStart[pair + 1]; route++) {
      pending[0] = routeSlot[route];
      for (let depth = 1; depth > 0; ) {
        let slot = pending[--depth];
        for (; slot >= nests; slot = sums[firstSum + 2 * slot])
          pending[depth++] = sums[firstSum + 2 * slot + 1];
        members.push(slot);
      }
      routeNestStart[route + 1] = members.length;
    }
  }
  return { routeNestStart, routeNests: members.view() };
}

const NONE = -1;

class Merger {
  private readonly nestStart: Int32Array;
  private readonly furtherStart: Int32Array;
  private readonly sumStart: Int32Array;
  private readonly routeSlot: Int32Array;
  private readonly nestLink: IntList;
  private readonly further: IntList;
  private readonly sums: IntList;
  private readonly sortSums: SumSorter;
  private mostSlots = 0;
  private mostRoutes = 0;

  // Scratch for the current pair. A class is a set of links that the routes so far cannot tell apart.
  private readonly usedLinks: Int32Array;
  /** By link: its class; 0 if no route has used it. */
  private readonly classOf: Int32Array;
  /** By link: the slot of the nest that it is the first link of, or NONE. */
  private readonly leads: Int32Array;
  /** By class: the class that its links on the current route move to, and later its nest. */
  private readonly successor: Int32Array;
  /** By class: how many routes use it. */
  private readonly users: Int32Array;
  /** By nest: routes are split first before their nests of highest rank. */
  private readonly rank: Float64Array;
  /** By slot: the latest sum that has it on the left, and the sum before this one with the same left. */
  private readonly latestSum: Int32Array;
  private readonly earlierSum: Int32Array;
  private readonly operands: Int32Array;
  private readonly operandRanks: Float64Array;

  constructor(
    private readonly routes: RouteArrays,
    private readonly linkCount: number,
    private readonly standsAlone?: (route: number) => boolean,
  ) {
    const { pairStart, routeStart, links } = routes;
    let room = 0;
    for (let pair = 0; pair + 1 < pairStart.length; pair++) {
      const count = pairStart[pair + 1] - pairStart[pair];
      room = Math.max(room, routeStart[pairStart[pair + 1]] - routeStart[pairStart[pair]] + count + 1);
      this.mostRoutes = Math.max(this.mostRoutes, count);
    }
    this.nestStart = new Int32Array(pairStart.length);
    this.furtherStart = new Int32Array(pairStart.length);
    this.sumStart = new Int32Array(pairStart.length);
    this.routeSlot = new Int32Array(routeStart.length - 1);
    this.nestLink = new IntList(links.length >> 3);
    this.further = new IntList(links.length >> 2);
    this.sums = new IntList(links.length >> 1);
    this.sortSums = sumSorter(2 * room);
    this.usedLinks = new Int32Array(room);
    this.classOf = new Int32Array(linkCount);
    this.leads = new Int32Array(linkCount);
    this.successor = new Int32Array(room);
    this.users = new Int32Array(room);
    this.rank = new Float64Array(room);
    this.latestSum = new Int32Array(2 * room);
    this.earlierSum = new Int32Array(2 * room);
    this.operands = new Int32Array(room);
    this.operandRanks = new Float64Array(room);
  }

  addPair(pair: number): void {
    const first = this.routes.pairStart[pair];
    const end = this.routes.pairStart[pair + 1];
    let ownNest = this.formNests(this.classify(first, end));
    let nests = ownNest;
    for (let route = first; route < end; route++) {
      if (!this.standsAlone?.(route)) continue;
      this.nestLink.push(this.linkCount);
      nests++;
    }
    this.latestSum.fill(NONE, 0, nests);
    const firstSum = this.sums.length - 2 * nests;
    for (let route = first; route < end; route++) {
      const slot = this.sumRoute(route, firstSum);
      this.routeSlot[route] = this.standsAlone?.(route) ? this.sum(slot, ownNest++, firstSum) : slot;
    }
    this.sortSums(
      this.sums.data.subarray(this.sumStart[pair], this.sums.length),
      nests,
      this.routeSlot.subarray(first, end),
    );
    this.nestStart[pair + 1] = this.nestLink.length;
    this.furtherStart[pair + 1] = this.further.length;
    this.sumStart[pair + 1] = this.sums.length;
    this.mostSlots = Math.max(this.mostSlots, (this.sums.length - firstSum) / 2);
  }

  result(): MergedNests {
    const { nestStart, furtherStart, sumStart, routeSlot, mostSlots, mostRoutes } = this;
    const lists = { nestLink: this.nestLink.view(), further: this.further.view(), sums: this.sums.view() };
    return { arrays: { nestStart, furtherStart, sumStart, routeSlot, ...lists }, mostSlots, mostRoutes };
  }

  /** Partition refinement: each route splits every class that it touches. Returns how many links are used. */
  private classify(first: number, end: number): number {
    const { routeStart, links } = this.routes;
    const { classOf, successor, users, usedLinks } = this;
    let classes = 1;
    let used = 0;
    successor[0] = 0;
    for (let route = first; route < end; route++) {
      const firstNew = classes;
      for (let i = routeStart[route], last = routeStart[route + 1]; i < last; i++) {
        const link = links[i];
        const old = classOf[link];
        if (old === 0) usedLinks[used++] = link;
        if (successor[old] < firstNew) {
          successor[classes] = 0;
          users[classes] = users[old] + 1;
          successor[old] = classes++;
        }
        classOf[link] = successor[old];
      }
    }
    successor.fill(NONE, 0, classes);
    return used;
  }

  private formNests(used: number): number {
    const { classOf, successor, usedLinks, leads } = this;
    let nests = 0;
    for (let i = 0; i < used; i++) {
      const link = usedLinks[i];
      const linkClass = classOf[link];
      classOf[link] = 0;
      if (successor[linkClass] === NONE) {
        this.rank[nests] = this.users[linkClass] * used - nests;
        this.nestLink.push(link);
        leads[link] = successor[linkClass] = nests++;
      } else {
        leads[link] = NONE;
        this.further.push(link);
        this.further.push(successor[linkClass]);
      }
    }
    return nests;
  }

  /**
   * Brackets a route's nests by rank, as an expression is bracketed by its operators. Two routes that
   * agree between busy nests then bracket that stretch alike, and share its sums.
   */
  private sumRoute(route: number, firstSum: number): number {
    const { routeStart, links } = this.routes;
    const { leads, rank, operands, operandRanks } = this;
    let depth = 0;
    for (let i = routeStart[route], last = routeStart[route + 1]; i < last; i++) {
      const nest = leads[links[i]];
      if (nest === NONE) continue;
      for (; depth > 1 && operandRanks[depth - 1] < rank[nest]; depth--) {
        operands[depth - 2] = this.sum(operands[depth - 2], operands[depth - 1], firstSum);
      }
      operands[depth] = nest;
      operandRanks[depth++] = rank[nest];
    }
    for (; depth > 1; depth--)
      operands[depth - 2] = this.sum(operands[depth - 2], operands[depth - 1], firstSum);
    return operands[0];
  }

  /** The slot of left + right, which is new unless an earlier route has made it. */
  private sum(left: number, right: number, firstSum: number): number {
    const { sums, latestSum, earlierSum } = this;
    for (let slot = latestSum[left]; slot !== NONE; slot = earlierSum[slot]) {
      if (sums.data[firstSum + 2 * slot + 1] === right) return slot;
    }
    const slot = (sums.length - firstSum) >> 1;
    sums.push(left);
    sums.push(right);
    earlierSum[slot] = latestSum[left];
    latestSum[left] = slot;
    latestSum[slot] = NONE;
    return slot;
  }
}
