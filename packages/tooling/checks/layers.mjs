/** From the bottom up. A package may import only those of earlier layers. */
export const LAYERS = [
  ["network", "step-rules", "wasm"],
  ["routes", "objective"],
  ["choice-models"],
  ["solver"],
  ["dsd", "dual", "pcl"],
  ["assign"],
  ["parallel", "input"],
  ["io-tntp", "io-csv", "io-omx"],
  ["io-gmns"],
  ["scenario", "results"],
  ["analysis"],
  ["report"],
  ["cli", "bench", "paper"],
];

/** Narrower rules, as pairs of patterns: who imports, and all of ours that they may. */
export const ONLY = [
  // File formats know nothing of routes, models or solvers.
  [/^(input|io-.*)$/, /^(network|input(\/internal)?|io-.*)$/],
  // PCL is the proof that a model needs only public exports.
  [/^pcl$/, /^(network|routes|choice-models)$/],
  // Nothing that runs in a browser may need threads.
  [/^(scenario|results|analysis|report)$/, /^(?!parallel)/],
];

/** These may use Node's modules and globals. The others also run in a browser. */
export const NEED_NODE = ["parallel", "io-omx", "cli", "bench", "paper"];
