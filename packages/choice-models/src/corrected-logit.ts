import type { Overlap } from "@sue/routes";
import { buildModel, type ModelDefinition, modelFault } from "./builders.js";
import type { ChoiceModel } from "./choice-model.js";
import { mnlLoader } from "./mnl.js";

/** A model that is MNL with a correction to each route's utility. */
export interface CorrectedLogitDefinition extends ModelDefinition {
  /** The term added to −θ c for one route of a pair. */
  correction(pair: Overlap, route: number): number;
}

/** Builds a model from a utility correction. It runs on the MNL kernel. */
export function correctedLogit(definition: CorrectedLogitDefinition): ChoiceModel {
  return buildModel(definition, (sets, pairs, theta) => {
    const corrections = new Float64Array(sets.routeStart.length - 1);
    let next = 0;
    for (const pair of pairs) {
      for (let route = 0; route < pair.routes.length; route++) {
        const correction = definition.correction(pair, route);
        if (!Number.isFinite(correction)) {
          const remedy = "Return a finite number for every route, also one of zero length";
          throw modelFault(definition, `gave the correction ${correction}`, remedy);
        }
        corrections[next++] = correction;
      }
    }
    return mnlLoader(sets, theta, corrections);
  });
}
