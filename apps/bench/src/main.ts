// pnpm bench [speed] [scale] [range]
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { range } from "./range.js";
import { scale } from "./scale.js";
import { speed } from "./speed.js";

const parts: Record<string, (scratch: string) => unknown> = { speed, scale, range };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : ["speed"];
if (!chosen.every((name) => name in parts)) {
  console.error(`Name one or more of ${Object.keys(parts).join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}\n`);
const scratch = mkdtempSync(join(tmpdir(), "sue-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));
for (const name of chosen) await parts[name](scratch);
