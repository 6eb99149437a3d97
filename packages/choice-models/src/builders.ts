import { InputError, type ParameterValues } from "@sue/network";
import { fromModule } from "@sue/network/internal";
import { type Overlap, overlapOf, routeLinks } from "@sue/routes";
import { slicePairs } from "@sue/routes/internal";
import type { ChoiceModel, ChoiceSets, Loader } from "./choice-model.js";
import { checkOverlap, checkTheta, linkLengths, type OverlapOptions } from "./options.js";

/** What both builders take. */
export interface ModelDefinition extends OverlapOptions {
  readonly name: string;
  /** The model's own parameters, for the record. `theta` and `overlap` are added to them. */
  readonly parameters?: ParameterValues;
  /** The plug-in module that exports this model, if it is to run on worker threads. Loading a plug-in sets it. */
  readonly module?: string;
}

/** A model whose loader is made from a description of each pair. */
export function buildModel(
  definition: ModelDefinition,
  prepare: (sets: ChoiceSets, pairs: Iterable<Overlap>, theta: number) => Loader,
): ChoiceModel {
  const theta = checkTheta(definition);
  if (!definition.name)
    throw new InputError({ cause: "a model has no name", remedy: "Give its definition one" });
  const overlap = checkOverlap(definition);
  return fromModule(definition.module, {
    name: definition.name,
    parameters: Object.assign({ theta }, definition.parameters, { theta, overlap }),
    theta,
    prepare: (sets) => prepare(sets, overlaps(sets, linkLengths(sets, overlap)), theta),
  });
}

function* overlaps(sets: ChoiceSets, lengths: Float64Array): Iterable<Overlap> {
  for (let pair = 0; pair < sets.trips.length; pair++) {
    // A definition gets a copy, which it may sort or change.
    const own = slicePairs(sets, pair, pair + 1);
    const copy = { ...own, links: own.links.slice() };
    const routes = Array.from({ length: own.pairStart[1] }, (_, route) => routeLinks(copy, route));
    yield overlapOf(routes, lengths);
  }
}

export function modelFault({ name }: ModelDefinition, cause: string, remedy: string): InputError {
  return new InputError({ cause: `the model "${name}" ${cause}`, remedy });
}
