// Writes files whole or not at all. Everything goes to a hidden place first, and is renamed once it is complete.
import {
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { InputError } from "@sue/network";
import type { ResultFile } from "@sue/results";

const SUMMARY = "summary.json";
const PARTIAL = ".sue-partial-";
/** A result that is all on disk, and only has to be moved into place. */
const COMPLETE = ".sue-complete";
const EARLIER_SUMMARY = ".earlier-summary.json";
/** By the file that marks it: each kind of folder. They share file names, so they cannot share a folder. */
const KINDS = { [SUMMARY]: "an assignment", "sweep.json": "a sweep", "comparison.json": "a comparison" };

/** Refuses a folder that cannot be written, or where writing `names` would destroy an input. It leaves no trace. */
export function checkWritable(
  folder: string,
  names: readonly string[],
  inputs: readonly (string | undefined)[],
): void {
  const refuse = (file: string, cause: string) =>
    new InputError({ file, cause, remedy: "Choose another --out" });
  try {
    tryMaking(folder);
  } catch (error) {
    throw refuse(folder, `nothing can be written there (${(error as NodeJS.ErrnoException).code})`);
  }
  finishReplacing(folder);
  for (const [mark, kind] of names.some((name) => Object.hasOwn(KINDS, name)) ? Object.entries(KINDS) : []) {
    if (!names.includes(mark) && existsSync(join(folder, mark)))
      throw refuse(folder, `it holds ${kind} (${mark})`);
  }
  const earlier = resultNames(join(folder, SUMMARY));
  const precious = inputs.flatMap((input) =>
    input && statSync(input, { throwIfNoEntry: false })?.isFile() ? realpathSync(input) : [],
  );
  for (const name of names) {
    const path = join(folder, name);
    if (!existsSync(path)) continue;
    if (!statSync(path).isFile())
      throw refuse(path, "it is a folder, pipe or device, where a file is to be written");
    if (earlier.includes(name)) continue;
    if (precious.includes(realpathSync(path))) throw refuse(path, "it is an input, and would be overwritten");
    // A scenario's links.csv and nodes.csv have the names of a result's.
    if (names.includes(SUMMARY) && !(name === SUMMARY && earlier.length > 0))
      throw refuse(path, "it is not part of an earlier result, and would be overwritten");
  }
}

/** Makes the missing part of a path in a hidden place, which disturbs no run that writes beside it. */
function tryMaking(folder: string): void {
  let existing = resolve(folder);
  while (!existsSync(existing) && existing !== dirname(existing)) existing = dirname(existing);
  // This comes first, since Node's recursive mkdir loops for ever on some file systems that refuse it.
  const probe = mkdtempSync(join(existing, PARTIAL));
  try {
    mkdirSync(join(probe, relative(existing, folder)), { recursive: true });
  } finally {
    rmSync(probe, { recursive: true });
  }
}

/** Writes one file, through a symbolic link if it is one, and its folder if need be. */
export function writeWhole(target: string, content: ResultFile["content"]): void {
  const path = existsSync(target) ? realpathSync(target) : target;
  staged(dirname(path), (stage) => {
    write(join(stage, basename(path)), content);
    renameSync(join(stage, basename(path)), path);
  });
}

/** Writes a result in place of an earlier one, and leaves other files alone. One of `files` must be `summary.json`. */
export function writeResult(folder: string, files: Iterable<ResultFile>): void {
  staged(folder, (stage) => {
    for (const { name, content } of files) write(join(stage, name), content);
    finishReplacing(folder);
    renameSync(stage, join(folder, COMPLETE));
    finishReplacing(folder);
  });
}

/** Moves a complete result into place. While it does, there is no summary; if it is cut short, the next call goes on. */
export function finishReplacing(folder: string): void {
  const complete = join(folder, COMPLETE);
  if (!existsSync(complete)) return;
  if (existsSync(join(complete, SUMMARY))) {
    if (existsSync(join(folder, SUMMARY))) renameSync(join(folder, SUMMARY), join(complete, EARLIER_SUMMARY));
    const names = resultNames(join(complete, SUMMARY));
    for (const name of resultNames(join(complete, EARLIER_SUMMARY))) {
      if (!names.includes(name)) rmSync(join(folder, name), { force: true });
    }
    for (const name of [...names, SUMMARY]) {
      if (existsSync(join(complete, name))) renameSync(join(complete, name), join(folder, name));
    }
  }
  rmSync(complete, { recursive: true });
}

/** The files that a summary lists as its own; none if it is not one. */
export function resultNames(summary: string): string[] {
  try {
    const { formatVersion, files } = JSON.parse(readFileSync(summary, "utf8"));
    return formatVersion ? files.filter((name: string) => /^\w[\w.-]*$/.test(name)) : [];
  } catch {
    return [];
  }
}

function staged(folder: string, fill: (stage: string) => void): void {
  const stage = join(folder, `${PARTIAL}${process.pid}`);
  try {
    mkdirSync(folder, { recursive: true });
    for (const name of readdirSync(folder))
      if (isAbandoned(name)) rmSync(join(folder, name), { recursive: true });
    mkdirSync(stage);
    fill(stage);
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    const why = code === "ENOSPC" ? "the disk is full" : `writing failed (${code})`;
    throw new Error(`${folder}: ${why}. Make room or choose another --out, and run again.`, { cause: error });
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}

/** Whether this is what a killed process left. */
function isAbandoned(name: string): boolean {
  const pid = name.startsWith(PARTIAL) ? Number(name.slice(PARTIAL.length)) : NaN;
  if (!(pid > 0)) return false;
  try {
    // Signal 0 only asks whether the process exists.
    return pid === process.pid || !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

function write(path: string, content: ResultFile["content"]): void {
  const descriptor = openSync(path, "w");
  try {
    for (const piece of content) writeFileSync(descriptor, piece);
  } finally {
    closeSync(descriptor);
  }
}
