import { dataPath, describeWithData, scratch, sue } from "@sue/fixtures";
import { expect, it } from "vitest";

const net = "from,to,time,capacity\n1,2,5,100\n1,2,6,100\n2,3,0,100\n2,7,1,100\n";

it("lists every fault and oddity in one go, with counts and examples", () => {
  const trips = "origin,destination,trips\n1,3,10\n3,1,4\n1,1,7\n1,99,2\n";
  const { status, stdout } = sue(["check", scratch({ "net.csv": net, "trips.csv": trips })]);
  expect(status).toBe(2);
  for (const finding of [
    /fault: .*not in the network: 1 \[99\], with 2 trips/,
    /fault: .*no path: 1 \[3→1 with 4 trips\]/,
    /note: .*dead ends.*: 1 \[7\]/,
    /note: .*intrazonal.*: 1 \[1\].* 7 trips/,
    /note: .*parallel.*: 1 \[2 \(1→2\)\]/,
    /note: .*zero cost: 1 \[3 \(2→3\)\]/,
  ]) {
    expect(stdout).toMatch(finding);
  }
});

it("lists the faults of several files together, and exits 0 where there are none", () => {
  const trips = "origin,destination,trips\n1,3,10\n";
  const broken = scratch({ "net.csv": `${net}3,4,soon,100\n`, "trips.csv": `${trips}1,2,-1\n` });
  const { faults } = JSON.parse(sue(["check", broken, "--json"]).stdout);
  expect(faults.map(({ file, line }) => `${file.slice(broken.length + 1)}:${line}`)).toEqual([
    "net.csv:6",
    "trips.csv:3",
  ]);
  expect(sue(["check", scratch({ "net.csv": net, "trips.csv": trips })]).status).toBe(0);
});

describeWithData("sue check on public networks", ["tntp/Munich"], () => {
  it("lists Munich's empty field and its 19 links without capacity together", () => {
    const { faults } = JSON.parse(sue(["check", dataPath("tntp/Munich"), "--json"]).stdout);
    expect(faults.filter(({ cause }) => cause.includes("time is empty"))).toMatchObject([{ line: 1418 }]);
    expect(faults.filter(({ cause }) => cause.includes("capacity"))).toHaveLength(19);
  });
});
