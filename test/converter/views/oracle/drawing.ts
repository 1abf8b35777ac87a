// Draws pairs of protocols: wholly random ones, and familiar ones with a few mutations.
import { pick, quicklySeeded } from "../../../../src/machine/random.js";
import { eventsOf, graphOf, hasSignal, trimmed } from "./graphs.js";
import { emptyPromisesOf, eventNames, isLegal, shapeOf, signalsOf } from "./pairs.js";

/** In each family, any protocol may face the mirror image of any other. */
const FAMILIES = [
  [
    "!word >0 .",
    "!word !word >0 .",
    "!word ?ack >0 .",
    "!word !word ?ack >0 .",
    "!word !word !word ?ack >0",
    "!req ?grant !word >0 .",
    "?poll !word >0 .",
    "?poll >1,2 | !word >0 . | !none >0 .",
    "!word >1,2 | ?ack >0 . | ?nack !word* >1,2",
    "!word >1,2 | ?ack >0 . | ?error >0 .",
    "!word >1,2 | ?ack >0 . | !word* >1,2",
    "!req >1,2 | ?grant !word ?ack >0 . | ?refuse >0 .",
    "!open >1 | !word >1,2 | !close ?ack >0 .",
    "!open ?ack >1,2 | !word ?ack >1,2 | !close .",
    ">1,2 | !word ?ack >0 . | ?reset >0 .",
    "!word !word !word ?ack .",
  ],
  [
    "!word ?byte >0 .",
    "!word !word ?byte ?byte >0 .",
    "!word ?ack ?byte !ack >0 .",
    "!word !poll ?byte >0",
    "!word >1,2 | ?byte >0 . | ?error >0 .",
    "!word >1,2 | ?byte >0 . | ?nack !word* >1,2",
    "!word ?byte >1,2 | !ack >0 . | !nack ?byte* >1,2",
    ">1,2 | !word >0 . | ?byte >0 .",
    ">1,2 | !word ?ack >0 . | !poll ?byte >0 .",
    "?byte !word >0 .",
    "!word ?byte >1 | !word ?byte >1,2 | !close .",
  ],
  [
    "!byte !word ?ack >0 .",
    "!word !byte >0 .",
    "!byte ?ack !word ?ack >0 .",
    "!byte !byte !word !word >0 .",
    "!byte >1 | !word >0,1 .",
    ">1,2 | !byte >0 . | !word >0 .",
    ">1,2 | !byte ?ack >0 | !word !word >0",
  ],
  // The same words in another order, so that some must wait.
  [
    "!byte !byte !word >0 .",
    "!word !byte !byte ?ack >0 .",
    "!byte !word !byte >0",
    "!byte !byte !byte !byte !word !word ?ack >0 .",
    "!word ?ack !word ?ack !byte !byte !byte !byte >0",
    "!word !byte !byte >1,2 | ?ack >0 . | ?nack !word* !byte* >1,2",
  ],
  [
    "!req ?ack >0 .",
    "!req !req ?ack >0 .",
    "?ack !req >0",
    "!req >1,2 | ?ack >0 . | ?nack >0 .",
    "!req ?grant !close ?ack >0 .",
  ],
];

const CONTROLS = ["ack", "req", "nack", "poll"];
const DATA = ["word", "byte", "ping"];

/** `refused` has the signals that were drawn for `never speculate`, and that it may not name. */
export function drawPair(seed) {
  const random = quicklySeeded(seed);
  const draw = random(3) === 0 ? randomGraphs : familiarGraphs;
  for (;;) {
    const pair = glued(draw(random).map(trimmed), random);
    if (!isLegal(pair)) continue;

    const refused = emptyPromisesOf(pair);
    return { ...pair, never: pair.never.filter((signal) => !refused.includes(signal)), refused };
  }
}

function familiarGraphs(random) {
  const family = pick([FAMILIES[0], ...FAMILIES], random);
  const graphs = [graphOf(pick(family, random)), graphOf(pick(family, random))];
  for (const event of eventsOf(graphs[1])) event.sends = !event.sends;
  for (let left = random(4); left > 0; left--) mutate(pick(graphs, random), random);
  return random(2) ? graphs : graphs.reverse();
}

function mutate(graph, random) {
  const node = pick(graph, random);
  const position = random(node.events.length + 1);
  const event = { ...pick([...eventsOf(graph), randomEvent(random)], random) };
  const mutations = [
    () => node.events.splice(position, 0, event),
    () => node.events.splice(position, 0, randomEvent(random)),
    () => node.events.splice(position, 1),
    () => node.events.push(...node.events.map((other) => ({ ...other }))),
    () => node.events.reverse(),
    () => node.next.push(random(graph.length)),
    () => node.next.pop(),
    () => node.next.push(graph.push({ events: [event], next: [random(graph.length)], end: false }) - 1),
    () => (node.end = !node.end),
    () => graph.forEach((other) => (other.end = false)),
    () => node.events.slice(position, position + 1).forEach((other) => (other.again = !other.again)),
  ];
  pick(mutations, random)();
}

function randomEvent(random) {
  return { sends: random(2) === 0, signal: pick(random(3) ? CONTROLS : DATA, random), again: false };
}

/** Both sides draw from one small alphabet, so that most signals are shared. */
function randomGraphs(random) {
  const alphabet = Array.from({ length: 1 + random(4) }, () => randomEvent(random));
  if (random(4)) alphabet.push({ sends: true, signal: "word", again: false });

  return [true, false].map((isFirst) => {
    const size = 1 + random(4);
    const marksEnds = random(2) === 0;
    const event = () => {
      const { sends, signal } = pick(alphabet, random);
      return { sends: sends === isFirst, signal, again: random(10) === 0 };
    };
    return Array.from({ length: size }, () => ({
      events: Array.from({ length: 1 + random(3) }, event),
      next: Array.from({ length: pick([0, 1, 1, 1, 2, 2, 2, 3], random) }, () => random(size)),
      end: marksEnds && random(2) === 0,
    }));
  });
}

function glued(graphs, random) {
  const maps = random(3) === 0 ? reshape(graphs, random) : [];
  const signals = signalsOf({ graphs });
  const isWary = random(2) === 0;
  const pair = {
    graphs,
    maps,
    drops: signals.filter((signal) => shapeOf(signal) && random(4) === 0),
    never: signals.filter((signal) => !shapeOf(signal) && isWary && random(3) > 0),
  };

  const names = eventNames(pair);
  if (names.length < 2 || random(5) > 0) return pair;
  const on = pick(names, random);
  const off = pick(
    names.filter((name) => name !== on),
    random,
  );
  const guarded = random(2) ? off : pick(names, random);
  return { ...pair, rule: { on, off, guarded, wanted: guarded === off || random(3) === 0 } };
}

/** Gives one shared signal another name or shape at each end, and answers with the maps that join the two. */
function reshape(graphs, random) {
  const from = random(2);
  const shared = eventsOf(graphs[from]).filter(
    ({ sends, signal }) => sends && hasSignal(graphs[1 - from], false, signal),
  );
  if (shared.length === 0) return [];

  const { signal } = pick(shared, random);
  const order = pick(["little", "big"], random);
  const shapes = [
    [{ source: "word_out", target: "byte_in", order }],
    [{ source: "byte_out", target: "word_in", order }],
    [{ source: "long_out", target: pick(["byte_in", "word_in"], random), order }],
    [{ source: "word_out", target: "long_in", order }],
    [
      { source: "cmd_out.addr", target: "byte_in" },
      { source: "cmd_out.value", target: "word_in" },
    ],
    [
      { source: "byte_out", target: "cmd_in.addr" },
      { source: "word_out", target: "cmd_in.value" },
    ],
  ];
  const maps = shapeOf(signal) ? pick(shapes, random) : [{ source: `${signal}_out`, target: `${signal}_in` }];

  for (const [side, end] of [
    [from, "source"],
    [1 - from, "target"],
  ]) {
    const names = [...new Set(maps.map((map) => map[end].split(".")[0]))];
    const renamed = (event) =>
      event.signal === signal && event.sends === (side === from)
        ? names.map((name) => ({ ...event, signal: name }))
        : event;
    for (const node of graphs[side]) node.events = node.events.flatMap(renamed);
  }
  return maps;
}
