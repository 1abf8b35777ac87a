// Plays both agents of samples/push-pull.hmsc against the generated TypeScript, beside which it is put.
//
// usage: node --expose-gc driver.js machine|link TRANSFERS
// It prints the kilobytes that are live after a tenth of the transfers, and after all.
import { Buffer } from "node:buffer";
import process from "node:process";
import { Duplex } from "node:stream";
import { PushPull } from "./push_pull.js";
import { peerFraming, PushPullLink } from "./push_pull_link.js";

const [manner, transfers] = [process.argv[2], Number(process.argv[3])];
const seen = { payload: 0, finish: 0, ack: 0 };
const sizes = [];

const wordOf = (transfer) => Math.imul(transfer, 2654435761) >>> 0;
const fromP = (transfer) => [
  { from: "P", to: "Q", signal: "req" },
  { from: "P", to: "Q", signal: "payload", value: wordOf(transfer) },
];
const READY = { from: "Q", to: "P", signal: "ready" };
const ACK = { from: "Q", to: "P", signal: "ack" };

function receive({ signal, value }) {
  if (signal === "payload" && value !== wordOf(seen.payload))
    throw new Error(`word ${seen.payload} is wrong`);
  seen[signal]++;
  if (signal === "ack" && (seen.ack === Math.floor(transfers / 10) || seen.ack === transfers)) {
    // Buffers are released only by the collection after the one that finds them dead.
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    sizes.push(Math.round((heapUsed + arrayBuffers) / 1024));
  }
  return true;
}

function runMachine() {
  const machine = new PushPull({ send: receive });
  for (let transfer = 0; transfer < transfers; transfer++) {
    for (const message of [READY, ...fromP(transfer), ACK]) {
      if (!machine.offer(message)) throw new Error(`${message.signal} is refused`);
      machine.step();
    }
  }
}

/** An agent that sends whenever the link reads, without waiting for answers, so that only back-pressure bounds memory. */
function flooding(messagesOf) {
  let [sent, rest] = [0, Buffer.alloc(0)];
  return new Duplex({
    read() {
      const frames = [];
      for (; sent < transfers && frames.length < 1000; sent++)
        frames.push(...messagesOf(sent).map((message) => peerFraming.encode(message)));
      this.push(frames.length > 0 ? Buffer.concat(frames) : null);
    },
    write(chunk, _, written) {
      rest = Buffer.concat([rest, chunk]);
      for (let frame; rest.length > 0 && (frame = peerFraming.decode(rest)); rest = rest.subarray(frame.used))
        receive(frame.message);
      globalThis.setImmediate(written);
    },
  });
}

if (manner === "machine") runMachine();
else await new PushPullLink({ streams: { P: flooding(fromP), Q: flooding(() => [READY, ACK]) } }).done;

if (Object.values(seen).some((count) => count !== transfers))
  throw new Error(`only ${JSON.stringify(seen)} came`);
console.log(sizes.join(" "));
