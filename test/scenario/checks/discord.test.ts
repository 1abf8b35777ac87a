import { describe, expect, test } from "@jest/globals";
import { seeded } from "../../../src/machine/random.js";
import { discordOf } from "../../../src/scenario/checks/discord.js";
import { flatten } from "../../../src/scenario/flatten.js";
import { diagramOf } from "../../../src/scenario/formats/hmsc-diagram.js";
import { readHmsc } from "../../../src/scenario/formats/hmsc.js";
import { randomGraph } from "../random-diagrams.js";
import { eventsOn, pathsFrom } from "./enumeration.js";

const unwatched = () => undefined;

/** The first arrow is on line 3. */
function graphOf(charts, edges = "") {
  const nodes = Object.entries(charts).map(([name, arrows]) => `node ${name} {\n${arrows.join("\n")}\n}`);
  const text = ["agent A, B, C, D", ...nodes, "start One", edges].join("\n");
  return flatten(diagramOf(readHmsc({ name: "x.hmsc", text })));
}

describe.each([
  ["B -> C", "p"],
  ["A -> B", "o"],
  ["A -> C", "d-1"],
  ["C -> B", "d"],
  ["C -> A", "o-1"],
  ["C -> D", "p-1"],
])("A -> B followed by %s is %s", (arrow, discord) => {
  test("in two charts", () => {
    const hmsc = graphOf({ One: ["A -> B: x"], Two: [`${arrow}: y`] }, "One -> Two");
    expect(discordOf(hmsc, "x", "y", unwatched)).toMatchObject({ discord, path: ["One", "Two"] });
  });

  test("in one chart", () => {
    const hmsc = graphOf({ One: ["A -> B: x", `${arrow}: y`] });
    expect(discordOf(hmsc, "x", "y", unwatched)).toMatchObject({ discord, path: ["One"] });
  });
});

const branching = graphOf(
  {
    One: ["A -> B: x"],
    Told: ["B -> C: go"],
    Untold: ["A -> C: go"],
    Last: ["C -> D: y", "C -> converter: lost"],
  },
  "One -> Told, Untold\nTold -> Last\nUntold -> Last",
);

test("the worst branch counts", () => {
  expect(discordOf(branching, "x", "y", unwatched)).toEqual({
    from: { message: "A -> B: x", file: "x.hmsc", line: 3 },
    to: { message: "C -> D: y", file: "x.hmsc", line: 12 },
    discord: "d-1",
    meaning: "'y' (line 12) is always sent after 'x' (line 3), but may be received first",
    order: ["A sends 'x' to B", "C sends 'y' to D", "D receives 'y' from C", "B receives 'x' from A"],
    path: ["One", "Untold", "Last"],
  });
});

test("without a path there is no discord", () => {
  expect(discordOf(branching, "y", "x", unwatched)).toMatchObject({ discord: null, order: [], path: [] });
  expect(discordOf(branching, "x", "x", unwatched).discord).toBeNull();
});

test.each([
  [["A -> B: x"], "One -> One", "x", "o"],
  [["A -> B: x", "B -> A: y"], "One -> One", "x", "p"],
  [["A -> B: x", "B -> A: y"], "One -> One", "y", "p"],
  [["A -> B: x", "B -> A: y"], "", "y", "p-1"],
])("in %j with the edges '%s', from %s to x is %s", (arrows, edges, from, discord) => {
  expect(discordOf(graphOf({ One: arrows }, edges), from, "x", unwatched).discord).toBe(discord);
});

test.each(["A -> C: go", "A->C:go", "A -> C", "Untold.go", "9"])("a message may be named '%s'", (name) => {
  expect(discordOf(branching, "x", name, unwatched).to.line).toBe(9);
});

test.each([
  ["go", /names 2 messages\n.*'B -> C: go' \(line 6\), 'A -> C: go' \(line 9\)/],
  ["og", /no message 'og'\n.*did you mean 'go'\? the messages are 'A -> B: x' \(line 3\)/],
  ["lost", /has only one end/],
])("the name '%s' is refused", (name, message) => {
  expect(() => discordOf(branching, "x", name, unwatched)).toThrow(message);
});

const ORDERS = {
  "s1 r1 s2 r2": "p",
  "s1 s2 r1 r2": "o",
  "s1 s2 r2 r1": "d-1",
  "s2 s1 r1 r2": "d",
  "s2 s1 r2 r1": "o-1",
  "s2 r2 s1 r1": "p-1",
};

/** Every order of four events that some linearisation has. */
function ordersOf(events, named) {
  const orders = new Set();
  const seen = new Set();
  const extend = (done, order) => {
    const key = `${events.map((event) => Number(done.has(event))).join("")} ${order}`;
    if (seen.has(key)) return;
    if (seen.add(key).size > 2000) throw new RangeError("too many linearisations");
    if (order.length === 4) return void orders.add(ORDERS[order.join(" ")]);

    for (const event of events) {
      if (
        done.has(event) ||
        ![...event.above, ...(event.send ? [event.send] : [])].every((one) => done.has(one))
      )
        continue;
      extend(new Set([...done, event]), named.has(event) ? [...order, named.get(event)] : order);
    }
  };
  extend(new Set(), []);
  return orders;
}

function worstByEnumeration(hmsc, from, to) {
  const orders = new Set();
  for (const path of pathsFrom(hmsc, from.node, 2)) {
    path.forEach((node, step) => {
      if (node !== to.node || step === 0) return;
      const events = eventsOn(hmsc, path.slice(0, step + 1));
      const s1 = events.find(({ kind, name }) => kind === "send" && name === from.name);
      const s2 = events.findLast(({ kind, name }) => kind === "send" && name === to.name);
      const [r1, r2] = [s1, s2].map((end) => events.find(({ send }) => send === end));
      const named = new Map(Object.entries({ s1, r1, s2, r2 }).map(([name, event]) => [event, name]));
      for (const order of ordersOf(events, named)) orders.add(order);
    });
  }
  return Object.values(ORDERS).findLast((discord) => orders.has(discord)) ?? null;
}

test("the discord is the worst order in any linearisation of any path", () => {
  const seen = new Set();
  for (let seed = 0; seed < 250; seed++) {
    const random = seeded(seed);
    const hmsc = flatten(
      randomGraph(random, { participants: 4, messages: 2, oddities: false, overtaking: true }),
    );
    const sends = hmsc.nodes.flatMap(({ msc }, node) =>
      msc.events.flatMap(({ kind, name }) => (kind === "send" ? { node, name } : [])),
    );
    const [from, to] = [sends[random(sends.length)], sends[random(sends.length)]];
    if (from === undefined || (from !== to && from.node === to.node)) continue;

    try {
      const discord = worstByEnumeration(hmsc, from, to);
      expect({ seed, ...discordOf(hmsc, from.name, to.name, unwatched) }).toMatchObject({ seed, discord });
      seen.add(discord);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  expect(seen.size).toBe(7);
});
