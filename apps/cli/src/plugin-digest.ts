import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { pluginUrl } from "./plugins.js";

const RELATIVE_PATH = /["'`](\.\.?\/[^"'`\n\0]+)["'`]/g;

/** A digest of a plug-in's code, with that of the files that it names by relative path, as in its imports. */
export function pluginDigest(name: string): string {
  const hash = createHash("sha256");
  const files = new Set([fileURLToPath(pluginUrl(name))]);
  for (const file of files) {
    const content = readFileSync(file);
    hash.update(content);
    if (!/\.[cm]?[jt]s$/.test(file)) continue;
    for (const [, path] of String(content).matchAll(RELATIVE_PATH)) {
      const found = ["", ".js", "/index.js"]
        .map((ending) => resolve(dirname(file), path + ending))
        .find(isFile);
      if (found) files.add(found);
    }
  }
  return hash.digest("hex");
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
