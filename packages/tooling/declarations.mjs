import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, relative, resolve } from "node:path";
import { rollup } from "rollup";

// As CommonJS these load faster, since Node need not scan TypeScript for its exports.
const require = createRequire(import.meta.url);
const ts = require("typescript");
const { dts } = require("rollup-plugin-dts");

const UNBUNDLED = "dist/unbundled";

/** Exports carry their own types (`isolatedDeclarations`), so each file is declared without a type checker. */
function declared(path) {
  const target = path.replace(/\.js$/, ".d.ts");
  if (existsSync(target)) return target;
  const fileName = resolve("src", relative(UNBUNDLED, path).replace(/\.js$/, ".ts"));
  const { outputText, diagnostics } = ts.transpileDeclaration(readFileSync(fileName, "utf8"), { fileName });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, outputText);
  return target;
}

/** Writes dist/NAME.d.ts and dist/NAME.d.cts for each src/NAME.ts. */
export async function writeDeclarations(names) {
  const resolveId = (id, importer) =>
    importer ? id.startsWith(".") && declared(resolve(dirname(importer), id)) : id;
  const bundle = await rollup({
    input: Object.fromEntries(names.map((name) => [name, declared(resolve(UNBUNDLED, `${name}.js`))])),
    plugins: [{ name: "declare-sources", resolveId }, dts({ respectExternal: true })],
    treeshake: { moduleSideEffects: false },
    // Imports that only the dropped declarations used are expected.
    onwarn: (warning, warn) => warning.code === "UNUSED_EXTERNAL_IMPORT" || warn(warning),
  });
  for (const ending of ["d.ts", "d.cts"]) {
    await bundle.write({
      dir: "dist",
      entryFileNames: `[name].${ending}`,
      chunkFileNames: `[name]-[hash].${ending}`,
    });
  }
  rmSync(UNBUNDLED, { recursive: true });
}
