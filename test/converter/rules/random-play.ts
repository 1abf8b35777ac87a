// Random scenarios with rules, and agents who follow only their own lifelines, at random times.
import { Interpreter } from "../../../src/machine/interpreter.js";
import { pick } from "../../../src/machine/random.js";
import { NONE } from "../../../src/machine/types.js";
import { eventsIn } from "../../../src/scenario/scenario.js";
import { keyOf } from "../../support/scenarios.js";

const AGENTS = ["P", "Q", "R"];

export function randomArrows(count, random) {
  return Array.from({ length: count }, () => {
    const from = pick([...AGENTS, "converter"], random);
    const to = pick(
      [...AGENTS, "converter"].filter((other) => other !== from),
      random,
    );
    const isShared = from !== "converter" && to !== "converter";
    return { from, to, signal: pick(isShared ? ["a", "b", "word"] : ["a", "b", "c"], random) };
  });
}

export function randomRule(arrows, random) {
  const event = () => {
    const { from, to, signal } = pick(arrows, random);
    const agent = pick(
      [from, to].filter((end) => end !== "converter"),
      random,
    );
    return random(3) > 0 ? `${agent}.${signal}` : signal;
  };
  const past = pick(
    [
      () => `exists s: s < t and ${event()}(s) and not (exists u: s < u < t and ${event()}(u))`,
      () => `exists s: s + 1 = t and ${event()}(s)`,
    ],
    random,
  )();
  return `require forall t: ${event()}(t) implies ${random(8) > 0 ? "not " : ""}(${past})`;
}

export function scenarioOf(nodes, edges, rules) {
  return [
    `agent ${AGENTS.join(", ")}, L, M`,
    "data word: u32",
    ...nodes.map((arrows, k) => `node N${k} {\n${arrows.map(keyOf).join("\n")}\n}`),
    "start N0",
    ...edges.map((targets, k) => `N${k} -> ${targets.map((next) => `N${next}`).join(", ")}`),
    ...rules,
  ].join("\n");
}

/**
 * The branches of a node are all the converter's or all one agent's, at times after a common beginning. Or else they
 * include signals of agents who are never told anything, and so race each other and the converter.
 */
export function randomBranching(random) {
  const isRacing = random(3) === 0;
  const nodes = [];
  const groups = Array.from({ length: 2 + random(2) }, () => {
    const common = isRacing ? [] : randomArrows(random(3), random);
    const decider = pick(["converter", "converter", pick(AGENTS, random)], random);
    return Array.from({ length: 2 + random(2) }, () => {
      const sender = isRacing ? pick(["converter", "converter", "L", "M"], random) : decider;
      const told = AGENTS.filter((agent) => agent !== sender);
      const sign = { from: sender, to: "converter", signal: `pick${isRacing ? random(2) : nodes.length}` };
      const arrows = [
        ...common,
        ...(sender === "converter" ? [] : [sign]),
        ...told.map((to) => ({ from: "converter", to, signal: `go${nodes.length}` })),
        ...randomArrows(random(4), random),
      ];
      return nodes.push(arrows);
    });
  });

  const edges = groups.flatMap((group, k) =>
    group.map((_, place) => groups[place === 0 ? (k + 1) % groups.length : random(groups.length)]),
  );
  const rules = Array.from({ length: 1 + random(2) }, () => randomRule(nodes.flat(), random));
  if (isRacing) return { nodes: [[], ...nodes], edges: [groups.flat(), ...nodes.map(() => [0])], rules };
  return { nodes: [[], ...nodes], edges: [groups[0], ...edges], rules };
}

/** The events that an agent may perform next, on any path that fits what it has seen. */
class Agent {
  constructor(name, { nodes, start }) {
    this.nodes = nodes;
    this.lifelines = nodes.map(({ views }) =>
      views.filter(({ agent }) => agent === name).flatMap((view) => eventsIn(view)),
    );
    this.settle([[start, 0]]);
  }

  get events() {
    return this.places.map(([node, position]) => this.lifelines[node][position]);
  }

  perform(port) {
    const { events } = this;
    this.settle(
      this.places.flatMap(([node, position], k) =>
        keyOf(events[k]) === keyOf(port) ? [[node, position + 1]] : [],
      ),
    );
  }

  settle(places) {
    const all = new Map(places.map((place) => [place.join(), place]));
    const isOver = ([node, position]) => position === this.lifelines[node].length;
    for (const place of all.values())
      for (const next of isOver(place) ? this.nodes[place[0]].successors : [])
        all.set(`${next},0`, [next, 0]);
    this.places = [...all.values()].filter((place) => !isOver(place));
  }
}

/** Gives the messages that pass, which are fewer than `length` only in a deadlock. The hook chooses at random. */
export function play({ machine, wiring, direction }, length, random) {
  const { scenario } = wiring.plan;
  const agents = new Map(scenario.agents.map((name) => [name, new Agent(name, scenario)]));
  const trace = [];
  let listener;

  const choose = (after, usual) => {
    if (direction.kind === "told") return pick(scenario.nodes[after].successors, random);
    const decision = direction.decisions[machine.components[0].states.indexOf(converter.current[0])];
    const own = [...(decision?.options ?? [])].filter(
      ([, next]) => direction.decisions[next].chosen === undefined,
    );
    return own.length > 0 ? pick(own, random)[0] : usual;
  };
  const converter = new Interpreter(machine, {
    now: () => 0n,
    call: ({ name }, values) => (name === "choose" && random(3) > 0 ? choose(...values) : NONE),
    send: (port, value) => {
      if (port.to !== listener || !agents.get(listener).events.some((event) => keyOf(event) === keyOf(port)))
        return false;
      agents.get(listener).perform(port);
      listener = undefined;
      return trace.push({ kind: "receive", ...port, value }) > 0;
    },
  });

  // An agent that has only sends keeps to the one that it has picked.
  const picked = new Map();
  for (let idle = 0; idle < 200 && trace.length < length; idle++) {
    const [name, before] = [pick(scenario.agents, random), trace.length];
    const { events } = agents.get(name);
    const event = picked.get(name) ?? (events.length > 0 ? pick(events, random) : undefined);
    listener = event?.kind === "receive" ? name : undefined;
    if (event?.kind === "send") {
      if (events.every(({ kind }) => kind === "send")) picked.set(name, event);
      const port = machine.inputs.find((input) => keyOf(input) === keyOf(event));
      if (converter.offer(port, before)) {
        trace.push({ kind: "send", ...port, value: before });
        agents.get(name).perform(port);
        picked.delete(name);
      }
    } else {
      converter.step();
    }
    if (trace.length > before) idle = 0;
  }
  return trace;
}
