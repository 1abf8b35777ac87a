// Reads every notation, and enumerates what each participant does in the short complete runs of a diagram.
import { wholeOf } from "../../../../src/scenario/diagram.js";
import { flatten } from "../../../../src/scenario/flatten.js";
import { diagramOf } from "../../../../src/scenario/formats/hmsc-diagram.js";
import { readHmsc } from "../../../../src/scenario/formats/hmsc.js";
import { readMermaid } from "../../../../src/scenario/formats/mermaid/read.js";
import { readMscgen } from "../../../../src/scenario/formats/mscgen/read.js";
import { readPlantuml } from "../../../../src/scenario/formats/plantuml/read.js";
import { readZ120 } from "../../../../src/scenario/formats/z120/read.js";
import { causesOf } from "../../../../src/scenario/msc.js";

const READERS = {
  plantuml: (passage) => readPlantuml(passage, () => ({ refusal: "there are no files" })),
  mermaid: readMermaid,
  mscgen: readMscgen,
  z120: readZ120,
  hmsc: ({ source }) => [diagramOf(readHmsc(source))],
};

export function read(notation, text) {
  return flatten(READERS[notation](wholeOf({ name: "test", text }))[0]);
}

/** Each run of at most `most` events, as every participant's events in order. */
export function runsOf({ nodes, end, participants }, most) {
  const runs = new Set();
  const states = new Map();
  const visit = (node, done, lives, count) => {
    const key = JSON.stringify([node, done, lives]);
    if (!states.has(key)) states.set(key, { node, done, lives, count });
  };

  visit(
    0,
    [],
    participants.map(() => ""),
    0,
  );
  for (const { node, done, lives, count } of states.values()) {
    const { msc, successors } = nodes[node];
    if (node === end) runs.add(lives.join("|").replace(/\|+$/, ""));
    if (done.length === msc.events.length) for (const next of successors) visit(next, [], lives, count);
    if (count + msc.events.length - done.length > most) continue;

    msc.events.forEach(({ kind, agent, name, peer = "" }, event) => {
      if (done.includes(event) || !causesOf(msc, event).every((cause) => done.includes(cause))) return;
      const longer = lives.map((life, k) =>
        participants[k] === agent ? `${life}${kind} ${name} ${peer};` : life,
      );
      visit(node, [...done, event].sort(), longer, count + 1);
    });
  }
  return [...runs].sort();
}
