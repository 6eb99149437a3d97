import { InputError } from "@sue/network";
import type { ArraySpec, Kernel } from "@sue/wasm";
import type { ChoiceSets, EntropyTerm, Loader } from "./choice-model.js";
import type { MergedNests } from "./merged-nests.js";

type Flags = [pairs: number, withVariances: boolean, withEntropy: boolean];

interface LoadingKernel {
  loadMnl(...args: [...Flags, theta: number]): void;
  loadCnl(...args: [...Flags, theta: number, mu: number, firstTotal: number]): void;
  loadNested(...args: [...Flags, theta: number, firstTotal: number]): void;
}

/** What sets one kind of model apart in the kernel. */
export interface KernelModel {
  /** Runs the loading. `firstTotal` is the count of the first entropy term. */
  run(call: LoadingKernel, flags: Flags, firstTotal: number): void;
  /** Called once, if a solver needs the entropy. It may place further arrays. */
  entropyTerms(kernel: Kernel<LoadingKernel>): EntropyTerm[];
}

/** Places the arrays that all models share, and the model's own, in the kernel. */
export function loadingKernel(
  sets: ChoiceSets,
  nests: MergedNests,
  own: Record<string, ArraySpec>,
): Kernel<LoadingKernel> {
  const kernel = nests.kernel as Kernel<LoadingKernel>;
  const byRoute = { doubles: sets.routeStart.length - 1 };
  // The extra link is the made-up one of routes that stand alone.
  const byLink = { doubles: sets.length.length + 1 };
  kernel.place({
    ...nests.arrays,
    pairStart: sets.pairStart,
    trips: sets.trips,
    logsums: { doubles: sets.trips.length },
    routeConstant: byRoute,
    routeFlows: byRoute,
    linkCosts: byLink,
    linkFlows: byLink,
    linkVariances: byLink,
    slots: { doubles: nests.mostSlots },
    utilities: { doubles: nests.mostRoutes },
    ...own,
  });
  return kernel;
}

/** It is apart from `loadingKernel` so that the loader keeps nothing alive but the kernel's memory. */
export function kernelLoader(kernel: Kernel<LoadingKernel>, model: KernelModel): Loader {
  let terms: EntropyTerm[] | undefined;
  const entropyTerms = () => {
    if (!terms) {
      terms = model.entropyTerms(kernel);
      kernel.place({ entropyFlows: { doubles: terms.reduce((sum, term) => sum + term.count, 0) } });
    }
    return terms;
  };
  return {
    entropyTerms,
    load(linkCosts, { linkVariances = false, entropyFlows = false } = {}) {
      const firstTotal = entropyFlows ? entropyTerms()[0].count : 0;
      const cleared = (name: string) => kernel.doubles(name).fill(0).subarray(0, -1);
      const loading = {
        routeFlows: kernel.doubles("routeFlows"),
        logsums: kernel.doubles("logsums"),
        linkFlows: cleared("linkFlows"),
        linkVariances: linkVariances ? cleared("linkVariances") : undefined,
        entropyFlows: entropyFlows ? kernel.doubles("entropyFlows") : undefined,
      };
      if (linkCosts.length !== loading.linkFlows.length) {
        const cause = `there are ${linkCosts.length} costs for ${loading.linkFlows.length} links`;
        throw new InputError({ cause, remedy: "Give one for each link" });
      }
      kernel.doubles("linkCosts").set(linkCosts);
      model.run(kernel.call, [loading.logsums.length, linkVariances, entropyFlows], firstTotal);
      if (loading.linkFlows.includes(NaN)) {
        const remedy =
          "Give each link of a route a finite cost, and check θ, γ and the units of costs and lengths";
        throw new InputError({ cause: "the choice probabilities are beyond the range of numbers", remedy });
      }
      return loading;
    },
  };
}
