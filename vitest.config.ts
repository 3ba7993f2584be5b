import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    globalSetup: ["test/build.ts"],
    maxWorkers: "100%",
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/external/**"],
          setupFiles: ["test/seed.ts"],
          // The core keeps no global state, so files can share a process and its loaded modules.
          isolate: false,
          testTimeout: 120_000,
        },
      },
      {
        test: {
          name: "external",
          include: ["test/external/**/*.test.ts"],
          setupFiles: ["test/seed.ts"],
          testTimeout: 900_000,
        },
      },
    ],
  },
});
