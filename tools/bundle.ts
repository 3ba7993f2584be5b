import { chmodSync, readdirSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";

/** Bundles the library, the command and its workers. A few files load much faster than a few hundred. */
export async function bundle(): Promise<void> {
  const workers = readdirSync("src/cli/workers").map((file) => ({
    in: `src/cli/workers/${file}`,
    out: `workers/${basename(file, ".ts")}`,
  }));
  for (const folder of ["dist/chunks", "dist/workers"]) rmSync(folder, { recursive: true, force: true });
  await build({
    entryPoints: [{ in: "src/index.ts", out: "index" }, { in: "src/cli/bin.ts", out: "rns" }, ...workers],
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
    logLevel: "warning",
  });
  chmodSync("dist/rns.js", 0o755);
}
