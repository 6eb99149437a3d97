import type { ready } from "h5wasm";

/** The compiled HDF5 library, with the parts of Emscripten's runtime that its types leave out. */
type Library = Awaited<typeof ready> & { onAbort?: (reason: unknown) => void };
type Streams = { readonly streams: readonly (Parameters<Library["FS"]["close"]>[0] | null)[] };

/**
 * Runs `work` with a path in the library's own file system, which is in memory. h5wasm has one instance for the
 * process, and an error leaves it leaking or corrupt, so on an error its memory is put back as it was.
 */
export function transaction<Result>(library: Library, work: (path: string) => Result): Result {
  const { FS, onAbort } = library;
  const { streams } = FS as unknown as Streams;
  const path = `/${crypto.randomUUID()}.omx`;
  const openBefore = new Set(streams);
  const memoryBefore = library.HEAPU8.slice();
  // Otherwise both kinds of error are printed, and after the first h5wasm returns whatever is in its buffer.
  library.activate_throwing_error_handler();
  library.onAbort = (reason) => {
    throw new Error(`HDF5 gave up: ${String(reason)}`);
  };
  try {
    return work(path);
  } catch (error) {
    library.HEAPU8.set(memoryBefore);
    for (const stream of streams) if (stream && !openBefore.has(stream)) FS.close(stream);
    throw error;
  } finally {
    library.onAbort = onAbort;
    library.deactivate_throwing_error_handler();
    if (FS.readdir("/").includes(path.slice(1))) FS.unlink(path);
  }
}
