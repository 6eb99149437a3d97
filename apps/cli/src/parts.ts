import type { Catalogue, Parts } from "@sue/assign";
import type { ChoiceModel } from "@sue/choice-models";
import { dsd } from "@sue/dsd";
import { dual } from "@sue/dual";
import { InputError, type LinkCost, type ParameterValues, type Warning } from "@sue/network";
import type { RouteGenerator } from "@sue/routes";
import type { Solver } from "@sue/solver";
import { type Flags, isNumber } from "./flags.js";
import { loadCatalogue } from "./plugins.js";

const MODEL_FLAGS = ["theta", "mu", "gamma", "beta", "overlap"] as const;
const GENERATOR_FLAGS = ["maxRoutes", "penalty", "penaltyRounds", "seed"] as const;

/** Makes models, solvers, generators and link costs from the flags, and tells which flags none of them took. */
export class PartMaker {
  private readonly takenFlags = new Set<string>();
  private readonly takenParams = new Set<string>();
  private readonly made = new Map<string, string[]>();

  private constructor(
    private readonly catalogue: Catalogue,
    private readonly flags: Flags,
  ) {}

  static async load(flags: Flags): Promise<PartMaker> {
    return new PartMaker(await loadCatalogue(flags.plugin ?? []), flags);
  }

  /** `own` parameters, such as a class's, win over the flags. */
  model(name: string = this.flags.model ?? "cnl", own: ParameterValues = {}): ChoiceModel {
    return this.make("models", name, MODEL_FLAGS, own);
  }

  generator(): RouteGenerator {
    const { generator = "elimination-penalty", routes, skimAllPairs } = this.flags;
    // Beside a route file, routes are generated only for the skims of pairs without trips.
    return this.make("generators", generator, routes && !skimAllPairs ? [] : GENERATOR_FLAGS);
  }

  linkCost(): LinkCost {
    return this.make("linkCosts", this.flags.linkCost ?? "bpr");
  }

  solver({ solver, step }: Pick<Flags, "solver" | "step"> = this.flags): Solver {
    const name = solver ?? (step ? "dsd" : "dual");
    if (name === "dsd") return dsd({ step: this.make("stepRules", step ?? "armijo") });
    if (name !== "dual")
      throw new InputError({ cause: `there is no solver "${name}"`, remedy: "Choose dual or dsd" });
    if (step)
      throw new InputError({
        cause: "the dual solver has no step rule",
        remedy: "Leave out --step, or use --solver dsd",
      });
    return dual();
  }

  /** Call it when all parts are made. A `--param` that none took is refused, and such a flag gets a warning. */
  unused(): Warning[] {
    const stray = this.flags.param?.find(([name]) => !this.takenParams.has(name));
    if (stray) {
      const known = [...this.made].flatMap(([part, names]) => names.map((name) => `${part}.${name}`));
      throw new InputError({
        cause: `no part in use has the parameter "${stray[0]}"`,
        remedy: `Name one of ${known.join(", ")}. A plug-in lists its own in \`parameters\``,
      });
    }
    return [...MODEL_FLAGS, ...GENERATOR_FLAGS]
      .filter((flag) => this.flags[flag] !== undefined && !this.takenFlags.has(flag))
      .map((flag) => {
        const name = flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
        return { message: `--${name} has no effect, since no part in use has that parameter.` };
      });
  }

  private make<Kind extends keyof Parts>(
    kind: Kind,
    name: string,
    flagNames: readonly (typeof MODEL_FLAGS | typeof GENERATOR_FLAGS)[number][] = [],
    own: ParameterValues = {},
  ): Parts[Kind] {
    const offered: Record<string, ParameterValues[string]> = {};
    for (const flag of flagNames) if (this.flags[flag] !== undefined) offered[flag] = this.flags[flag];
    const keyOf = (param: string) => (param.startsWith(`${name}.`) ? param.slice(name.length + 1) : param);
    const params = this.flags.param ?? [];
    const clash = params.find(([param]) => Object.hasOwn(offered, param));
    if (clash)
      throw new InputError({
        cause: `${clash[0]} is given both as a flag and by --param`,
        remedy: "Give one of the two",
      });
    // A parameter given with its part's name wins.
    for (const [param, text] of params.toSorted(([a], [b]) => a.length - b.length))
      offered[keyOf(param)] = parameterValue(text);
    const part = this.catalogue.make(kind, name, { ...offered, ...own });
    for (const flag of flagNames) if (flag in part.parameters) this.takenFlags.add(flag);
    for (const [param] of params)
      if (Object.hasOwn(part.parameters, keyOf(param))) this.takenParams.add(param);
    this.made.set(name, Object.keys(part.parameters));
    return part;
  }
}

function parameterValue(text: string): ParameterValues[string] {
  if (text === "true" || text === "false") return text === "true";
  return isNumber(text) ? Number(text) : text;
}
