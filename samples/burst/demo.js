// Runs the generated converter between stand-ins for the engine and the chip. Sockets would do as well as these pipes.
import { PassThrough } from "node:stream";
import { DmaToFlashLink, peerFraming } from "./generated/ts/build/dma_to_flash_link.js";

/** Gives the streams for the link, and a function that sends. `react` gets each message from the converter. */
function standIn(from, to, react) {
  const [input, output] = [new PassThrough(), new PassThrough()];
  const send = (signal, value) => input.write(peerFraming.encode({ from, to, signal, value }));
  let bytes = new Uint8Array();
  output.on("data", (chunk) => {
    bytes = Uint8Array.of(...bytes, ...chunk);
    for (let frame; (frame = peerFraming.decode(bytes)); bytes = bytes.subarray(frame.used))
      react(frame.message);
  });
  output.on("end", () => input.end());
  return { input, output, send };
}

const dma = standIn("Dma", "Memory", ({ signal }) => {
  console.log(`the engine hears ${signal}`);
  if (signal === "done") dma.input.end();
  else for (const word of [0x22221111, 0x44443333, 0x66665555, 0x88887777]) dma.send("word", word);
});

let tries = 0;
const flash = standIn("Flash", "Host", ({ value }) => {
  const answer = ++tries === 3 ? "busy" : "stored";
  console.log(`the chip gets ${value.toString(16)}: ${answer}`);
  flash.send(answer);
});

const link = new DmaToFlashLink({ streams: { Dma: dma, Flash: flash } });
dma.send("req");
await link.done;
