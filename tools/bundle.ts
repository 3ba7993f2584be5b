import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename } from "node:path";
import { build, type Plugin } from "esbuild";
import { licences } from "./licences.ts";

/** Every command loads these, and they have 90 files between them. Other packages stay outside the bundle. */
const inlined = ["ohm-js", "@noble/hashes", "chalk", "cli-progress", "cli-table3", "commander"];

/** Some of those are CommonJS, and `require` Node's own modules, which an ES module can only import. */
const importedBuiltIns: Plugin = {
  name: "imported built-ins",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[\w:]+$/ }, ({ path, kind }) =>
      kind === "require-call" && isBuiltin(path) ? { path, namespace: "built-in" } : undefined,
    );
    onLoad({ filter: /./, namespace: "built-in" }, ({ path }) => ({
      contents: `import builtIn from "${path}"; module.exports = builtIn;`,
    }));
  },
};

/** Bundles the library, the command and its workers. A few files load much faster than a few hundred. */
export async function bundle(): Promise<void> {
  const workers = readdirSync("src/cli/workers").map((file) => ({
    in: `src/cli/workers/${file}`,
    out: `workers/${basename(file, ".ts")}`,
  }));
  for (const folder of ["dist/chunks", "dist/workers"]) rmSync(folder, { recursive: true, force: true });
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8")) as { dependencies: object };
  const { metafile } = await build({
    entryPoints: [{ in: "src/index.ts", out: "index" }, { in: "src/cli/bin.ts", out: "rns" }, ...workers],
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: Object.keys(dependencies).filter((name) => !inlined.includes(name)),
    plugins: [importedBuiltIns],
    metafile: true,
    logLevel: "warning",
  });
  writeFileSync("dist/licences.txt", licences([metafile]));
  chmodSync("dist/rns.js", 0o755);
}
