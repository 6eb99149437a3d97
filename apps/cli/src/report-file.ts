import { rmSync } from "node:fs";
import { join } from "node:path";
import { writeWhole } from "./output.js";

/** Loads the report package, which is large, and writes the page that `render` makes with it. */
export async function writeReport(
  folder: string,
  render: (reports: typeof import("@sue/report")) => string,
): Promise<void> {
  writeWhole(join(folder, "report.html"), [render(await import("@sue/report"))]);
}

/** Removes a report that no longer shows its folder's tables. */
export function dropReport(folder: string): void {
  rmSync(join(folder, "report.html"), { force: true });
}
