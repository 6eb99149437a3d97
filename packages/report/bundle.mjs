// Bundles the script and style of the reports, and embeds them in src/browser.generated.ts.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";

const { outputFiles, metafile } = await build({
  entryPoints: ["src/browser/main.ts", "src/browser/style.css"],
  outdir: "bundle",
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  legalComments: "none",
  metafile: true,
  write: false,
});
const output = (name) => outputFiles.find(({ path }) => basename(path) === name).text;

// Every report is a copy of these libraries, so each carries their licences.
const folders = Object.entries(metafile.outputs["bundle/main.js"].inputs)
  .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
  .flatMap(([path]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
const notices = new Map();
for (const folder of [...new Set(folders)].sort()) {
  const file = readdirSync(folder).find((name) => /^licen[sc]e/i.test(name));
  if (!file) throw new Error(`${folder} has no licence file to bundle`);
  const text = readFileSync(join(folder, file), "utf8").replaceAll("\r", "").trim();
  notices.set(text, [...(notices.get(text) ?? []), folder.split("node_modules/").pop()]);
}
const licences = [...notices].map(([text, names]) => `${names.join(", ")}\n\n${text}`).join("\n\n---\n\n");

const script = `/*! This script includes these libraries.\n\n${licences}\n*/\n${output("main.js")}`;
if (/<\/script|<!--/i.test(script)) throw new Error("The script cannot stand in a <script> element");
const constants = {
  script,
  scriptHash: `sha256-${createHash("sha256").update(script).digest("base64")}`,
  style: output("style.css"),
};
writeFileSync(
  "src/browser.generated.ts",
  Object.entries(constants)
    .map(([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`)
    .join(""),
);
