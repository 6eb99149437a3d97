import { readFileSync } from "node:fs";
import { join } from "node:path";
import { csvRows, repository, scratch, sue } from "@sue/fixtures";
import { expect, it } from "vitest";

it("the guide's table holds what its commands give", () => {
  const guide = readFileSync(join(repository, "docs/guide.md"), "utf8");
  const cwd = scratch();
  const columns = ["today", "closed", "tolled"].map((out) => {
    const [, flags] = guide.match(new RegExp(`^sue (assign .* --out ${out})$`, "m"));
    const { totalCost, totalLogsum } = JSON.parse(sue([...flags.split(" "), "--json"], { cwd }).stdout);
    const flows = csvRows(cwd, out, "links.csv").map(({ link, flow }) => [`\`${link}\``, Number(flow)]);
    return new Map([
      ...flows,
      ["Total cost, in minutes", totalCost],
      ["Total logsum, in minutes", totalLogsum],
    ]);
  });
  const rows = [...guide.matchAll(/^\| (`.*?`|Total .*?) +\|(.*)\|$/gm)];
  expect(rows).toHaveLength(7);
  for (const [, label, cells] of rows) {
    const printed = cells.split("|").map((cell) => Number(cell.replace(",", "")));
    expect(printed).toEqual(columns.map((column) => Math.round(column.get(label))));
  }
});
