// Checks of what a package imports. Each gives a list of complaints.
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import ts from "typescript";
import { LAYERS, NEED_NODE, ONLY } from "./layers.mjs";
import { importsOf, nodesOf, parsed } from "./syntax.mjs";

const short = (name) => name.replace("@sue/", "");
const packageOf = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];
const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(short(name)));

function packagesIn(sources) {
  const specifiers = importsOf(sources).map(({ specifier }) => specifier);
  return new Set(specifiers.filter((name) => !name.startsWith(".") && !isBuiltin(name)).map(packageOf));
}

/** A library's dependencies are what its built code and types import. What is bundled or only a tool is for development. */
export function declaredImports(own) {
  const { dependencies = {}, peerDependencies, devDependencies = {}, bin } = own.manifest;
  const needs = Object.keys({ ...dependencies, ...peerDependencies });
  const sources = parsed(own, "src");
  const inSource = packagesIn(sources);
  const shipped = bin ? new Set() : own.manifest.private ? inSource : packagesIn(parsed(own, "dist"));
  const anywhere = packagesIn(parsed(own, "."));
  const isUsed = (name) => anywhere.has(name.replace("@types/", ""));
  const lacking = (names, has, complaint) => [...names].filter((name) => !has(name)).map(complaint);
  const internals = importsOf(sources).filter(({ specifier }) => specifier.endsWith("/internal"));
  return [
    ...lacking(
      inSource,
      (name) => needs.includes(name) || name in devDependencies,
      (name) => `src imports ${name}, which is not declared`,
    ),
    ...lacking(
      shipped,
      (name) => needs.includes(name),
      (name) => `what is shipped imports ${name}, which is not a dependency`,
    ),
    ...lacking(
      needs,
      (name) => shipped.has(name),
      (name) => `${name} is a dependency, but nothing shipped imports it`,
    ),
    ...lacking(
      Object.keys(devDependencies),
      isUsed,
      (name) => `${name} is a devDependency, but nothing imports it`,
    ),
    ...lacking(
      new Set(internals.map(({ specifier }) => packageOf(specifier))),
      (name) => bin || own.manifest.private || dependencies[name] === "workspace:*",
      (name) => `${name}/internal is no promise, so the range must be exact: workspace:*`,
    ),
  ];
}

export function direction(own) {
  const layer = layerOf(own.name);
  if (layer < 0) return [`${own.name} has no place in packages/tooling/checks/layers.mjs`];
  return importsOf(parsed(own, "src")).flatMap(({ file, specifier }) => {
    if (specifier.startsWith(".")) {
      return join(dirname(file), specifier).startsWith("..")
        ? `${file} reaches out of its package for ${specifier}`
        : [];
    }
    if (!specifier.startsWith("@sue/")) return [];
    const below = LAYERS.slice(0, layer)
      .flat()
      .includes(short(packageOf(specifier)));
    const allowed = ONLY.every(([who, what]) => !who.test(short(own.name)) || what.test(short(specifier)));
    return below && allowed ? [] : `${file} may not import ${specifier}`;
  });
}

export function portability(own) {
  if (NEED_NODE.includes(short(own.name))) return [];
  const sources = parsed(own, "src");
  const modules = importsOf(sources).filter(({ specifier }) => isBuiltin(specifier));
  const globals = sources.flatMap((source) =>
    nodesOf(source)
      .filter(
        (node) => ts.isPropertyAccessExpression(node) && /^(process|Buffer)$/.test(node.expression.text),
      )
      .map((node) => ({ file: source.fileName, specifier: node.expression.text })),
  );
  return [...modules, ...globals].map(({ file, specifier }) => `${file} uses Node's ${specifier}`);
}
