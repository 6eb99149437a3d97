import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { command, csvFiles, gridCity, scratch, startSue, sue } from "@sue/fixtures";
import { expect, it } from "vitest";

const run = ["assign", "--example", "--no-report", "--quiet", "--out", "out"];
const visible = (cwd: string) =>
  Object.fromEntries(
    readdirSync(join(cwd, "out"))
      .filter((name) => !name.startsWith("."))
      .map((name) => [name, readFileSync(join(cwd, "out", name), "latin1")]),
  );

/** Runs the command with `action` in place of the `count`th call of a function of node:fs. */
function failing(cwd: string, name: string, count: number, action: string, args: string[]) {
  const hook = `
    import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    const real = fs.${name};
    let calls = 0;
    fs.${name} = (...args) => { if (++calls === ${count}) ${action}; return real(...args); };
    syncBuiltinESMExports();`;
  const preload = `data:text/javascript,${encodeURIComponent(hook)}`;
  return spawnSync(process.execPath, ["--import", preload, command, ...args], { cwd, encoding: "utf8" });
}
const KILL = 'process.kill(process.pid, "SIGKILL")';

it("finds an unwritable --out before it solves", () => {
  const cwd = scratch({ out: "a file" });
  const { status, stderr } = sue([...run, "--step", "msa", "--max-iterations", "1000000000"], { cwd });
  expect(status).toBe(2);
  expect(stderr).toMatch(/out: nothing can be written there/);
});

it("does not overwrite its own input", () => {
  const { "net.csv": links, ...others } = csvFiles(gridCity(3, 4));
  const cwd = scratch({ "links.csv": links, ...others });
  const { status, stderr } = sue(["assign", ".", "--out", "."], { cwd });
  expect(status).toBe(2);
  expect(stderr).toContain("it is an input");
  expect(readFileSync(join(cwd, "links.csv"), "utf8")).toBe(links);
});

it("replaces an earlier result whole, and leaves other files alone", () => {
  const cwd = scratch({ "out/notes.txt": "mine" });
  sue([...run, "--select-link", "mill-bridge-north"], { cwd });
  expect(visible(cwd)).toHaveProperty(["select-link.csv"]);
  sue(run, { cwd });
  expect(visible(cwd)).not.toHaveProperty(["select-link.csv"]);
  expect(visible(cwd)["notes.txt"]).toBe("mine");
});

it("a full disk or a kill while writing leaves the earlier result as it was", () => {
  const cwd = scratch();
  sue([...run, "--model", "mnl"], { cwd });
  const earlier = visible(cwd);
  const noSpace = 'throw Object.assign(new Error(), { code: "ENOSPC", syscall: "write" })';
  const full = failing(cwd, "writeFileSync", 3, noSpace, run);
  expect(full.status).toBe(1);
  expect(full.stderr).toMatch(/^error: out: the disk is full/);
  expect(failing(cwd, "writeFileSync", 3, KILL, run).signal).toBe("SIGKILL");
  expect(visible(cwd)).toEqual(earlier);
  sue(run, { cwd });
  expect(readdirSync(join(cwd, "out"))).toEqual(Object.keys(earlier));
});

it("a kill while files are renamed leaves no summary beside a mix, and the next reader completes the result", () => {
  const cwd = scratch();
  sue(run, { cwd });
  const expected = visible(cwd);
  sue([...run, "--model", "mnl"], { cwd });
  expect(failing(cwd, "renameSync", 4, KILL, run).signal).toBe("SIGKILL");
  expect(existsSync(join(cwd, "out/summary.json"))).toBe(false);
  expect(sue(["assign", "--example", "--warm-start", "out"], { cwd }).status).toBe(0);
  for (const name of ["links.csv", "routes.csv", "pairs.csv"])
    expect(visible(cwd)[name]).toBe(expected[name]);
});

it("Ctrl-C writes the latest solution, marked not converged, and exits 130", async () => {
  const rule = `export const stepRules = { slow: () => ({ start: () => async () => {
    console.error("stepping");
    await new Promise((resolve) => setTimeout(resolve, 20));
    return 0.001;
  } }) };`;
  const cwd = scratch({ "slow.mjs": rule });
  const child = startSue([...run, "--plugin", "./slow.mjs", "--step", "slow"], { cwd });
  child.stderr.once("data", () => child.kill("SIGINT"));
  expect((await child.ended).status).toBe(130);
  expect(JSON.parse(visible(cwd)["summary.json"])).toMatchObject({ converged: false, stop: "aborted" });
});

it("does not overwrite a file that no earlier result wrote", () => {
  const cwd = scratch({ "out/links.csv": "from,to,time\n1,2,5\n" });
  const { status, stderr } = sue(run, { cwd });
  expect(status).toBe(2);
  expect(stderr).toContain("not part of an earlier result");
  expect(visible(cwd)).toEqual({ "links.csv": "from,to,time\n1,2,5\n" });
});

it("writes a route file through a symbolic link", () => {
  const cwd = scratch({ "real.csv": "old" });
  symlinkSync("real.csv", join(cwd, "link.csv"));
  sue(["routes", "--example", "--out", "link.csv"], { cwd });
  expect(readFileSync(join(cwd, "real.csv"), "utf8")).toMatch(/^origin,destination,links\n/);
});
