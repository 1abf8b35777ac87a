import { expect, test } from "@jest/globals";
import { join } from "node:path";
import { generate } from "../../src/codegen/generate.js";
import { convert } from "../../src/index.js";
import { byName, ROOT, run, sample, scratch, succeed } from "../support/files.js";
import { DESIGNS } from "./designs.js";

const TSC = [process.execPath, join(ROOT, "node_modules/typescript/bin/tsc")];
const pushPull = async () => byName((await convert(sample("push-pull.hmsc"), { targets: ["ts"] })).code);

test("every kind of module passes the strictest checks", async () => {
  const files = {};
  for (const [k, design] of Object.values(DESIGNS).entries()) {
    for (const { name, text } of await generate(await design(), "ts")) files[`${k}/${name}`] = text;
  }
  const mqtt = (name) => sample(`mqtt-qos/${name.toLowerCase()}.hmsc`);
  const views = ["Publisher", "Broker"].map((agent) => ({ agent, content: mqtt(agent) }));
  const { code } = await convert(views, { glue: mqtt("glue"), targets: ["ts"] });
  for (const { name, text } of code) files[`mqtt/${name}`] = text;

  const checks = [
    "strict",
    "noUncheckedIndexedAccess",
    "exactOptionalPropertyTypes",
    "noUnusedLocals",
    "noUnusedParameters",
  ];
  const more = [
    "noImplicitReturns",
    "noFallthroughCasesInSwitch",
    "erasableSyntaxOnly",
    "verbatimModuleSyntax",
    "noEmit",
  ];
  const sources = Object.keys(files).filter((name) => name.endsWith(".ts"));
  const flags = [...checks, ...more].map((flag) => `--${flag}`);
  expect(run(scratch(files), [...TSC, ...flags, "--module", "nodenext", ...sources]).stdout).toBe("");
});

test("the project that comes with the module builds, and passes its bench", async () => {
  const folder = scratch(await pushPull());
  succeed(folder, TSC);
  expect(succeed(folder, [process.execPath, "build/bench.js"])).toMatch(/^PASS$/m);
});

test("a wrong message is a type error", async () => {
  const program = `import { PushPull } from "./push_pull.js";
    const machine = new PushPull({ send: () => true });
    machine.offer({ from: "P", to: "Q", signal: "payload", value: 1 });
    machine.offer({ from: "P", to: "Q", signal: "payload" });
    machine.offer({ from: "P", to: "Q", signal: "finish" });
    machine.offer({ from: "Q", to: "P", signal: "req" });`;
  const { stdout } = run(scratch({ ...(await pushPull()), "bench.ts": program }), TSC);
  expect(stdout.match(/(?<=^bench.ts\()\d+/gm)).toEqual(["4", "5", "6"]);
});

test("a chooser that waits for the deciding agent to catch up follows signals that are queued early", async () => {
  const program = `import { SplitBus, type SplitBusInput } from "./split_bus.js";
    declare const console: { log(line: string): void };
    const req = { from: "Master", to: "converter", signal: "req" } as const;
    const word = { from: "Master", to: "Slave", signal: "word", value: 1 } as const;
    const fromMaster: SplitBusInput[] = [req, word, req, word, req];
    const fromSlave: SplitBusInput[] = [
      { from: "Slave", to: "Master", signal: "okay" },
      { from: "Slave", to: "Master", signal: "split" },
      { from: "Slave", to: "converter", signal: "resume" },
    ];
    const seen: string[] = [];
    const bus: SplitBus = new SplitBus({
      send: ({ to, signal }) => to !== "Master" || seen.push(signal) > 0,
      choose: (after, usual) => {
        if (usual !== undefined) return usual;
        if (after === "Request") return bus.masterCaughtUp ? "Transfer" : undefined;
        if (!bus.slaveCaughtUp || fromSlave[0] === undefined) return undefined;
        if (after === "Transfer") return fromSlave[0].signal === "okay" ? "Done" : "Split";
        return "Resume";
      },
    });
    for (let round = 0; round < 20; round++) {
      for (const queue of [fromMaster, fromSlave]) if (queue[0] && bus.offer(queue[0])) queue.shift();
      bus.step();
    }
    console.log(seen.join(" "));`;
  const { code } = await convert(sample("split-bus.hmsc"), { targets: ["ts"], pathPort: true });
  const folder = scratch({ ...byName(code), "bench.ts": program });
  succeed(folder, TSC);
  expect(succeed(folder, [process.execPath, "build/bench.js"])).toBe("grant okay grant split retry\n");
});
