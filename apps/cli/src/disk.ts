import { closeSync, existsSync, openSync, readdirSync, readFileSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@sue/network";
import type { ResultFolder } from "@sue/results";
import type { FileSystem } from "@sue/scenario";
import { finishReplacing, resultNames } from "./output.js";

const FAILURES: Readonly<Record<string, readonly [cause: string, remedy: string]>> = {
  ENOENT: ["there is no such file or folder", "Check the path"],
  ENOTDIR: ["it is not a folder", "Give a scenario's folder, or name its files with --net and --trips"],
  EISDIR: ["it is a folder", "Name a file"],
  EACCES: ["you may not read it", "Check its permissions"],
};

function reading<Result>(file: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    const [cause, remedy] = FAILURES[code] ?? [`it cannot be read: ${message}`, "Check the file"];
    throw new InputError({ file, cause, remedy });
  }
}

/** The readers' own limits, checked here before a file is taken into memory. */
const MOST_BYTES = { text: 500e6, omx: 2e9 };

export const disk: FileSystem = {
  list(folder) {
    const entries = reading(folder, () => readdirSync(folder, { withFileTypes: true }));
    // A result written into a scenario's folder is no input.
    const results = resultNames(join(folder, "summary.json"));
    return entries
      .filter((entry) => !entry.isDirectory() && !results.includes(entry.name))
      .map(({ name }) => name);
  },
  read: (file) =>
    reading(file, () => {
      const stats = statSync(file);
      const limit = /\.(omx|h5|hdf5)$/i.test(file) ? MOST_BYTES.omx : MOST_BYTES.text;
      const check = (size: number) => {
        if (size <= limit) return;
        const cause = `the file is larger than the limit of ${limit / 1e6} MB`;
        throw new InputError({ file, cause, remedy: "Check that it is the right file" });
      };
      check(stats.size);
      if (stats.isFile()) return readFileSync(file);
      // A pipe does not tell its size.
      const parts: Uint8Array[] = [];
      let size = 0;
      for (const chunk of chunksOf(file)) {
        size += chunk.length;
        check(size);
        parts.push(chunk.slice());
      }
      return Buffer.concat(parts);
    }),
};

/** A file's bytes in pieces, anew each time that they are iterated. */
export function chunksOf(file: string): Iterable<Uint8Array> {
  return {
    *[Symbol.iterator]() {
      const descriptor = reading(file, () => openSync(file, "r"));
      const buffer = new Uint8Array(1 << 20);
      const next = () => reading(file, () => readSync(descriptor, buffer));
      try {
        for (let size = next(); size > 0; size = next()) yield buffer.subarray(0, size);
      } finally {
        closeSync(descriptor);
      }
    },
  };
}

export function resultFolder(path: string): ResultFolder {
  reading(path, () => statSync(path));
  finishReplacing(path);
  return { path, read: (name) => (existsSync(join(path, name)) ? chunksOf(join(path, name)) : undefined) };
}
