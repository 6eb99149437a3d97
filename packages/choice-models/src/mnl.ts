import { fromModule } from "@sue/network/internal";
import type { ChoiceModel, ChoiceSets, Loader } from "./choice-model.js";
import { kernelLoader, loadingKernel } from "./kernel-loader.js";
import { mergeNests } from "./merged-nests.js";
import { checkTheta, type LogitOptions, MODULE } from "./options.js";

/** Multinomial logit: G = Σ exp(−θ c_k). It ignores overlap. */
export function mnl(options: LogitOptions = {}): ChoiceModel {
  const theta = checkTheta(options);
  return fromModule(MODULE, {
    name: "mnl",
    parameters: { theta },
    theta,
    prepare: (sets) => mnlLoader(sets, theta),
  });
}

/** `routeConstant` is by route, and is added to its utility. */
export function mnlLoader(sets: ChoiceSets, theta: number, routeConstant?: Float64Array): Loader {
  const kernel = loadingKernel(
    sets,
    mergeNests(sets, sets.length.length),
    routeConstant ? { routeConstant } : {},
  );
  const count = sets.routeStart.length - 1;
  return kernelLoader(kernel, {
    run: (call, flags) => call.loadMnl(...flags, theta),
    entropyTerms: () => [{ count, weight: 1 / theta }],
  });
}
