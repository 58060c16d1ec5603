// Runs TypeScript under Node: the tests, or `node run.mjs bench/NAME.ts`. Start it in this folder.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { buildSync } from "esbuild";

const [first = "", ...rest] = process.argv.slice(2);
const isScript = first.startsWith("bench/");
const tests = readdirSync("tests").filter(
  (name) => name.endsWith(".test.ts") && name.includes(first),
);
const entryPoints = isScript ? [first] : tests.map((name) => `tests/${name}`);
if (entryPoints.length === 0) throw new Error(`no test's name has "${first}"`);

const outdir = "node_modules/.cache/dofsp";
buildSync({
  entryPoints,
  outdir,
  outExtension: { ".js": ".mjs" },
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  sourcemap: "inline",
});
// Node 18 has WebCrypto only behind this flag.
const flags = [
  "--enable-source-maps",
  ...(globalThis.crypto ? [] : ["--experimental-global-webcrypto"]),
];
for (const path of entryPoints) {
  const script = `${outdir}/${basename(path, ".ts")}.mjs`;
  const { status } = spawnSync(process.execPath, [...flags, script, ...rest], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
