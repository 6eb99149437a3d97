// Builds the package in the current folder: ESM, CJS and declarations for each entry that it has.
import { existsSync } from "node:fs";
import { build } from "tsup";

const present = (names) => names.map((name) => `src/${name}.ts`).filter((path) => existsSync(path));

await build({
  config: false,
  entry: present(["index", "internal", "testing", "worker"]),
  dts: { entry: present(["index", "internal", "testing"]) },
  format: ["esm", "cjs"],
  tsconfig: "../../tsconfig.base.json",
  target: "es2022",
  removeNodeProtocol: false,
  shims: existsSync("src/worker.ts"),
  clean: true,
  silent: true,
});
