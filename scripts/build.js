// Builds `dist`: the program and the library as bundles, the library's declarations, and the notices of what
// the bundles contain. Bundling is for start-up time: loaded file by file, Chevrotain and yargs take half a second.
import { build } from "esbuild";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import "./kernel.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const manifest = JSON.parse(readFileSync("package.json", "utf8"));
rmSync("dist", { recursive: true, force: true });

// Every output lies two folders deep, where src/codegen/templates.ts expects to be.
const { metafile } = await build({
  entryPoints: { "bin/scenarc": "src/cli/scenarc.ts", "lib/index": "src/index.ts" },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  // This folds constants into the hot loops, and leaves less to parse at start-up. Names stay, for stack traces.
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 200,
  format: "esm",
  platform: "node",
  target: "node20",
  external: Object.keys(manifest.dependencies),
  alias: { "string-width": "./scripts/ascii-width.js" },
  define: { SCENARC_VERSION: JSON.stringify(manifest.version) },
  metafile: true,
  logLevel: "warning",
});

// Checking types is left to `npm run typecheck`: here it would take most of the time.
const { options } = ts.getParsedCommandLineOfConfigFile(
  "tsconfig.json",
  { declaration: true, noCheck: true, emitDeclarationOnly: true, outDir: "dist/types" },
  ts.sys,
);
if (ts.createProgram(["src/index.ts"], options).emit().emitSkipped) {
  throw new Error("the declarations could not be written: run `npm run typecheck`");
}

const bundled = Object.values(metafile.outputs)
  .flatMap(({ inputs }) => Object.keys(inputs))
  .flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
const notices = [...new Set(bundled)].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8").trim() : ""}\n`;
});
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", notices.join(`\n${"-".repeat(80)}\n\n`));
