// Bundles the page into page_files.cc, in the working folder, with the packages that are there.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const source = fileURLToPath(new URL("src", import.meta.url));
const { build } = createRequire(resolve("package.json"))("esbuild");

/** @type {import("esbuild").Plugin} */
const packagesFromHere = {
  name: "packages from here",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind, pluginData }) =>
      pluginData
        ? undefined
        : bundler.resolve(path, { kind, resolveDir: process.cwd(), pluginData: true }),
    );
  },
};

const { outputFiles, metafile } = await build({
  entryPoints: [
    { in: join(source, "main.tsx"), out: "app" },
    { in: join(source, "style/app.css"), out: "app" },
  ],
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome133", "firefox130", "safari17"],
  outdir: ".",
  write: false,
  metafile: true,
  plugins: [packagesFromHere],
});

/**
 * @param {string} extension
 * @returns {Uint8Array}
 */
function bundled(extension) {
  return outputFiles.find((file) => file.path.endsWith(extension)).contents;
}

/** @returns {string} */
function licences() {
  const folders = Object.keys(metafile.inputs).flatMap(
    (path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  return [...new Set(folders)]
    .sort()
    .map((folder) => {
      const { name, version, license } = JSON.parse(
        readFileSync(join(folder, "package.json"), "utf8"),
      );
      const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
      const text = file ? readFileSync(join(folder, file), "utf8") : "";
      return `${name} ${version} (${license})\n\n${text}`;
    })
    .join("\n\n");
}

const files = [
  ["/", "text/html; charset=utf-8", readFileSync(join(source, "index.html"))],
  ["/app.js", "text/javascript; charset=utf-8", bundled(".js")],
  ["/app.css", "text/css; charset=utf-8", bundled(".css")],
  ["/icon.svg", "image/svg+xml", readFileSync(join(source, "icon.svg"))],
  ["/licences.txt", "text/plain; charset=utf-8", Buffer.from(licences())],
];
const rows = files.map(([path, type, bytes]) => {
  const escaped = Array.from(bytes, (byte) => `\\${byte.toString(8)}`).join("");
  return `      {"${path}", "${type}", {"${escaped}", ${bytes.length}}},\n`;
});
writeFileSync(
  "page_files.cc",
  `#include "web/page_files.h"

std::span<const dofsp::web::PageFile> dofsp::web::page_files() {
  static constexpr PageFile kFiles[] = {
${rows.join("")}  };
  return kFiles;
}
`,
);
