// Builds a C link with link-driver.c under the sanitisers, and runs cases through it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ts } from "ts-morph";
import { generate } from "../../src/codegen/generate.js";
import { byName, ROOT, scratch, succeed } from "../support/files.js";

const FLAGS = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror"];
const SANITISERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

/** Builds the driver, and gives a function that runs cases through it, together with the peers' side of the framing. */
export async function build(design, ...defines) {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
  const typescript = byName(await generate(design, "ts"));
  const transpiled = (name) => ts.transpileModule(typescript[`${name}.ts`], { compilerOptions }).outputText;
  const folder = scratch({
    ...byName(await generate(design, "c")),
    "driver.c": readFileSync(join(ROOT, "test/codegen/link-driver.c")),
    "package.json": '{"type": "module"}',
    "relay.js": transpiled("relay"),
    "relay_link.js": transpiled("relay_link"),
  });
  succeed(folder, [
    "cc",
    ...FLAGS,
    ...SANITISERS,
    ...defines,
    "driver.c",
    "relay.c",
    "relay_link.c",
    "-o",
    "driver",
  ]);

  const { peerFraming } = await import(pathToFileURL(join(folder, "relay_link.js")).href);
  const run = (...cases) => {
    const options = { input: cases.map(caseText).join("\n"), env: { ASAN_OPTIONS: "detect_leaks=0" } };
    return succeed(folder, ["./driver"], options).split("\n").slice(0, -1).map(outcomeOf);
  };
  return { run, framing: peerFraming };
}

/** Times are milliseconds, and -1 is never. A peer `sends` bytes at once, and `later` pairs of a time and bytes. */
function caseText({
  chunk = 999,
  stalls = 0,
  seed = 1,
  failingCall = 0,
  timeout = 0,
  close = -1,
  P = {},
  Q = {},
  R = undefined,
}) {
  const peer = ({ sends = [], later = [], size = 600, inLines = false, ...times }) => {
    const { closes = -1, breaks = -1, readsFrom = 0, hangsUp = -1 } = times;
    const bursts = [[0, sends], ...later].map(([time, bytes]) => [time, bytes.length, ...bytes]);
    return [size, Number(inLines), bursts.length, closes, breaks, readsFrom, hangsUp, ...bursts.flat()];
  };
  return [
    chunk,
    stalls,
    seed,
    failingCall,
    timeout,
    close,
    ...peer(P),
    ...peer(Q),
    ...(R ? peer(R) : []),
  ].join(" ");
}

function outcomeOf(line) {
  const [status, time, calls, error, ...peers] = line
    .split("\t")
    .map((cell, k) => (k > 3 ? cell.split(" ") : cell));
  const [toP, toQ, toR] = peers.map(([, hex]) => Buffer.from(hex, "hex"));
  return {
    status,
    time: Number(time),
    calls: Number(calls),
    error,
    toP,
    toQ,
    toR,
    ends: peers.map(([ends]) => Number(ends)),
  };
}

export function messagesIn(bytes, framing) {
  const messages = [];
  for (let rest = Uint8Array.from(bytes); rest.length > 0;) {
    const { message, used } = framing.decode(rest);
    messages.push(message);
    rest = rest.subarray(used);
  }
  return messages;
}
