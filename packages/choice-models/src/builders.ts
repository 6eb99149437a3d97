import { InputError, type ParameterValues } from "@sue/network";
import { type Overlap, overlapOf, routeLinks } from "@sue/routes";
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
  const overlap = checkOverlap(definition);
  return {
    name: definition.name,
    parameters: { theta, ...definition.parameters, overlap },
    module: definition.module,
    theta,
    prepare: (sets) => prepare(sets, overlaps(sets, linkLengths(sets, overlap)), theta),
  };
}

function* overlaps(sets: ChoiceSets, lengths: Float64Array): Iterable<Overlap> {
  for (let pair = 0; pair < sets.trips.length; pair++) {
    const routes: Int32Array[] = [];
    for (let route = sets.pairStart[pair]; route < sets.pairStart[pair + 1]; route++)
      routes.push(routeLinks(sets, route));
    yield overlapOf(routes, lengths);
  }
}

export function modelFault({ name }: ModelDefinition, cause: string, remedy: string): InputError {
  return new InputError({ cause: `the model "${name}" ${cause}`, remedy });
}
