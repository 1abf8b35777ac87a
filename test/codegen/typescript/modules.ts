// Generated TypeScript, loaded into the test, and peers to talk to its links.
import { buildSync } from "esbuild";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { convert } from "../../../src/index.js";
import { byName, scratch } from "../../support/files.js";

/** Bundles the entry, which is one of the files, and gives the bundle's path. */
export function bundle(files, entry) {
  const folder = scratch(files);
  const outfile = join(folder, "bundle.mjs");
  buildSync({ entryPoints: [join(folder, entry)], outfile, bundle: true, format: "esm", platform: "node" });
  return outfile;
}

export async function filesOf(scenario, options = {}) {
  return byName((await convert(scenario, { targets: ["ts"], ...options })).code);
}

/** For a scenario whose system has a name of one word. */
export async function linkOf(scenario, options = {}) {
  const files = await filesOf(scenario, options);
  const exported = await import(
    bundle(
      files,
      Object.keys(files).find((name) => name.endsWith("_link.ts")),
    )
  );
  return { Link: exported[Object.keys(exported).find((name) => name.endsWith("Link"))], ...exported };
}

/** The two ends of a connection through memory, each with an input and an output. */
export function pipes(options = {}) {
  const [there, back] = [new PassThrough(options), new PassThrough(options)];
  return { near: { input: there, output: back }, far: { input: back, output: there } };
}

/** The two ends of a connection through a loopback port. */
export async function sockets() {
  const server = createServer({ noDelay: true }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const far = connect({ port: server.address().port, host: "127.0.0.1", noDelay: true, allowHalfOpen: true });
  const [near] = await once(server, "connection");
  server.close();
  return { near, far: { input: far, output: far } };
}

/** Plays a peer: `react` is told each message, and `heard` resolves to all of them once the link has let go. */
export function play({ input, output }, framing, react?) {
  const say = (...messages) =>
    output.write(Buffer.concat(messages.map((message) => framing.encode(message))));
  const messages = [];
  let bytes = Buffer.alloc(0);
  input.on("data", (chunk) => {
    bytes = Buffer.concat([bytes, chunk]);
    for (let frame; bytes.length > 0 && (frame = framing.decode(bytes));) {
      bytes = bytes.subarray(frame.used);
      messages.push(frame.message);
      react?.(frame.message, say);
    }
  });
  input.on("end", () => output.end());
  for (const stream of [input, output]) stream.on("error", () => undefined);
  return { say, heard: new Promise((resolve) => input.on("close", () => resolve(messages))) };
}

/** P sends words and never waits. */
export const FEED = `system Feed
agent P, Q
data word: u32
node Pass {
  P -> Q: word
  Q: do count
}
start Pass
Pass -> Pass`;
