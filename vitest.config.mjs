import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  resolve: {
    // Tests run on the sources, except that worker threads need the built worker entry.
    alias: [
      { find: "@sue/parallel", replacement: `${packages}/parallel/dist/index.js` },
      { find: /^@sue\/([\w-]+)\/(testing|internal)$/, replacement: `${packages}/$1/src/$2.ts` },
      { find: "@sue/fixtures", replacement: `${packages}/fixtures/index.ts` },
      { find: /^@sue\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
    ],
  },
  test: {
    include: ["{apps,packages}/*/test/**/*.test.ts"],
    setupFiles: ["packages/fixtures/seed.ts"],
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 240_000,
  },
});
