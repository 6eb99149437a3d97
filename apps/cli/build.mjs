// Bundles the command with all that it needs, so that its tarball installs alone and it starts fast.
import { build } from "tsup";

await build({
  config: false,
  entry: { main: "src/main.ts", worker: "../../packages/parallel/src/worker.ts" },
  format: "esm",
  tsconfig: "../../tsconfig.json",
  target: "node20",
  noExternal: [/./],
  removeNodeProtocol: false,
  // Bundled CommonJS libraries call `require` for Node's own modules.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  clean: true,
  silent: true,
});
