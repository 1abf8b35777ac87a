// The published benchmark files, if BENCH_FILES names a folder that holds them, and otherwise seeded ones of their kind.
import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import process from "node:process";

export function range(prefix, first, last) {
  return Array.from({ length: last - first + 1 }, (_, k) => `${prefix}${first + k}`);
}

/** `generate` is given the position of the name. */
export function publishedOr(names, generate) {
  const folder = process.env.BENCH_FILES;
  if (folder === undefined)
    return names.map((name, k) => ({ name: `seeded like ${name}`, text: generate(k) }));

  const paths = readdirSync(folder, { recursive: true });
  return names.map((name) => {
    const path = paths.find((one) => parse(one).name === name);
    if (path === undefined) throw new Error(`there is no file ${name} in ${folder}`);
    return { name, text: readFileSync(join(folder, path), "utf8") };
  });
}
