// The package, installed in an empty folder the way users install it.
import { expect, test } from "@jest/globals";
import { cpSync, existsSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, scratch, succeed } from "./support/files.js";
import { describeWith } from "./support/tools.js";

const PATIENCE_MS = 480_000;
const QUIETLY = ["--prefer-offline", "--no-audit", "--no-fund"];

const PROGRAM = `
  import { convert, InputError, type ConvertResult } from "scenarc";
  const result: ConvertResult = await convert("agent P, Q\\nnode A {\\nP -> Q: a\\n}\\nstart A", { targets: ["c", "ts"] });
  const failure: unknown = await convert("node").catch((error: unknown) => error);
  console.log(result.status, result.signals[0]?.role, result.code.length > 0, failure instanceof InputError);
  // @ts-expect-error There is no such target.
  export const wrong = () => convert("", { targets: ["cobol"] });`;

/** Packing builds anew, so it happens away from the build that the other tests are running. */
function copyOfProject() {
  const folder = scratch();
  const made = [".git", "dist", "generated", "node_modules"];
  cpSync(ROOT, folder, { recursive: true, filter: (path) => !made.includes(basename(path)) });
  return folder;
}

function expectToWork(specifier) {
  const folder = scratch({ "package.json": '{ "type": "module", "private": true }' });
  succeed(folder, ["npm", "install", ...QUIETLY, specifier]);
  expect(existsSync(join(folder, "node_modules/typescript"))).toBe(false);

  expect(succeed(folder, ["npx", "--no", "--", "scenarc", "--version"])).toMatch(/\d+\.\d+\.\d+/);

  const scenarc = (verb, name, ...flags) => {
    const file = `node_modules/scenarc/samples/${name}`;
    return JSON.parse(succeed(folder, ["node_modules/.bin/scenarc", verb, file, ...flags, "--json"]));
  };
  expect(scenarc("convert", "push-pull.hmsc", "--target", "systemc").files).toHaveLength(5);
  expect(scenarc("schedule", "bridge.xta", "--lp", "glpk", "--target", "c").cost).toBe(60);
  expect(scenarc("control", "crane.ctl", "--target", "ts").states).toBe(36);
  expect(scenarc("simulate", "push-pull.hmsc").status).toBe("completed");

  writeFileSync(join(folder, "main.ts"), PROGRAM);
  succeed(folder, [
    process.execPath,
    join(ROOT, "node_modules/typescript/bin/tsc"),
    "--strict",
    "--skipDefaultLibCheck",
    "--module",
    "nodenext",
    "main.ts",
  ]);
  expect(succeed(folder, [process.execPath, "main.js"])).toBe("synthesised shared true true\n");
}

describeWith(["an npm registry"], "installed from a packed file", () => {
  test(
    "it does the three jobs, and its library type-checks and runs",
    () => {
      const project = copyOfProject();
      symlinkSync(join(ROOT, "node_modules"), join(project, "node_modules"), "junction");
      const file = succeed(project, ["npm", "pack", "--silent"]).trim().split("\n").at(-1);
      rmSync(join(project, "node_modules"));
      expectToWork(join(project, file));
    },
    PATIENCE_MS,
  );
});

describeWith(["an npm registry", "git"], "installed from a git URL", () => {
  test(
    "it does the three jobs, and its library type-checks and runs",
    () => {
      const project = copyOfProject();
      const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
      const git = (...args) =>
        succeed(project, ["git", ...settings.flatMap((setting) => ["-c", setting]), ...args]);
      git("init");
      git("add", ".");
      git("commit", "--message", "Copy");
      expectToWork(`git+${pathToFileURL(project)}`);
    },
    PATIENCE_MS,
  );
});
