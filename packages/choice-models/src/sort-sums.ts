/** Reorders one pair's sums in place, and renumbers the slots in them and in `routeSlots`. */
export type SumSorter = (sums: Int32Array, nests: number, routeSlots: Int32Array) => void;

/**
 * Sorts sums by their height above the nests. As they are made, most wait for the one before; so sorted, the
 * processor works on several at once.
 */
export function sumSorter(mostSlots: number): SumSorter {
  /** By slot: its height, and later its new number. */
  const place = new Int32Array(mostSlots);
  const next = new Int32Array(mostSlots);
  const old = new Int32Array(2 * mostSlots);
  return (sums, nests, routeSlots) => {
    const count = sums.length >> 1;
    old.set(sums);
    place.fill(0, 0, nests);
    next.fill(0, 0, count + 1);
    for (let sum = 0; sum < count; sum++) {
      const height = 1 + Math.max(place[old[2 * sum]], place[old[2 * sum + 1]]);
      place[nests + sum] = height;
      next[height]++;
    }
    for (let height = 1, first = 0; first < count; height++) {
      const size = next[height];
      next[height] = first;
      first += size;
    }
    for (let nest = 0; nest < nests; nest++) place[nest] = nest;
    for (let sum = 0; sum < count; sum++) {
      const moved = next[place[nests + sum]]++;
      place[nests + sum] = nests + moved;
      sums[2 * moved] = place[old[2 * sum]];
      sums[2 * moved + 1] = place[old[2 * sum + 1]];
    }
    for (let route = 0; route < routeSlots.length; route++) routeSlots[route] = place[routeSlots[route]];
  };
}
