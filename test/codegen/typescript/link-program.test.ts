// The TypeScript link, as a program between its standard input and output.
import { beforeAll, expect, test } from "@jest/globals";
import { ROOT, run, scratch } from "../../support/files.js";
import { bundle, FEED, filesOf, linkOf } from "./modules.js";

const MAIN = `import { spawn } from "node:child_process";
    import { connect } from "node:net";
    import { FeedLink } from "./feed_link.js";
    new FeedLink({ streams: { P: { input: process.stdin }, Q: { output: process.stdout } } });
    export function others() {
      const child = spawn("cat");
      new FeedLink({ streams: { P: connect(""), Q: { input: child.stdout, output: child.stdin } } });
      // @ts-expect-error Q has no stream.
      new FeedLink({ streams: { P: connect("") } });
    }`;
let files, program;
beforeAll(async () => {
  files = { ...(await filesOf(FEED)), "main.ts": MAIN };
  program = [process.execPath, bundle(files, "main.ts")];
});

test("passes everything on, and exits by itself", async () => {
  const { peerFraming } = await linkOf(FEED);
  const word = (_, value) => peerFraming.encode({ from: "P", to: "Q", signal: "word", value });
  const input = Buffer.concat(Array.from({ length: 50_000 }, word));
  const { status, stdout } = run(ROOT, program, { input, encoding: "buffer", timeout: 20_000 });
  expect([status, stdout.equals(input)]).toEqual([0, true]);
});

test("stops with the error if it has no hook for one", () => {
  const { status, stderr } = run(ROOT, program, { input: Buffer.of(7), timeout: 20_000 });
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining("P sent a malformed frame: there is no signal 7"),
  ]);
});

test("type-checks against Node's own declarations", () => {
  const flags = [
    "--ignoreConfig",
    "--strict",
    "--noEmit",
    "--skipLibCheck",
    "--lib",
    "es2023",
    "--module",
    "nodenext",
  ];
  const types = ["--types", "node", "--typeRoots", `${ROOT}/node_modules/@types`];
  const tsc = [process.execPath, `${ROOT}/node_modules/typescript/bin/tsc`];
  expect(run(scratch(files), [...tsc, ...flags, ...types, "main.ts"]).stdout).toBe("");
});
