// Seeded random diagrams for property tests: nested fragments, and graphs of drawings.
import { pick } from "../../src/machine/random.js";
import { OUTSIDE, UNPAIRED } from "../../src/scenario/msc.js";

const LINES = 20_000;
const source = { name: "random", text: "\n".repeat(LINES) };

/** Each call of `span` gives a new line, and each of `label` a new label. */
function supplies(random, participants) {
  const agents = Array.from({ length: participants }, (_, k) => "ABCDEFGHIJKLMNOP"[k] ?? `P${k}`);
  let [lines, labels] = [0, 0];
  return {
    agents,
    span: () => ({ source, start: lines % LINES, end: lines++ % LINES }),
    label: () => `m${++labels}`,
    other: (agent) => agents[(agents.indexOf(agent) + 1 + random(participants - 1)) % participants],
    diagram: (body, more) => {
      const span = { source, start: 0, end: 0 };
      const everyone = agents.map((name) => ({ name, span }));
      return { name: "Random", span, participants: everyone, body, arrows: labels, warnings: [], ...more };
    },
  };
}

/**
 * Messages in nested fragments. Most begin where the one before ended, as real ones do, so that not every diagram
 * has a race. With `oddities` some are self, lost or found messages.
 */
export function randomDiagram(
  random,
  {
    participants = 3,
    depth = 2,
    length = 3,
    kinds = ["alt", "opt", "loop", "par", "break"],
    oddities = true,
  } = {},
) {
  const { agents, span, label, other, diagram } = supplies(random, participants);
  let speaker = agents[0];

  const message = () => {
    const from = random(5) ? speaker : pick(agents, random);
    const to = other(from);
    const odd = oddities && random(8) === 0;
    const ends = odd ? pick([{ to: from }, { to: OUTSIDE }, { from: OUTSIDE, to: from }], random) : {};
    speaker = odd ? from : to;
    return { kind: "message", from, to, label: label(), span: span(), ...ends };
  };
  const fragment = (level) => {
    const [kind, opener, at] = [pick(kinds, random), speaker, span()];
    const operands = Array.from({ length: kind === "alt" || kind === "par" ? 2 : 1 }, (_, k) => {
      speaker = opener;
      const head = k === 0 ? at : span();
      return { guard: `g${head.start}`, span: head, body: body(kind === "par" ? 0 : level - 1) };
    });
    const times = kind === "loop" && random(4) === 0 ? { least: 1 + random(2), most: 2 } : undefined;
    return { kind, span: at, operands, times };
  };
  const body = (level) =>
    Array.from({ length: 1 + random(length) }, () =>
      level > 0 && random(5) < 2 ? fragment(level) : message(),
    );

  return diagram(body(depth), { notation: "mermaid" });
}

/**
 * A high-level chart of drawings, with coregions and crossing arrows. Each drawing is acyclic, and FIFO unless
 * `overtaking` is set. Vertex k leads to k + 1, as a rule, and to `branching` others at most.
 */
export function randomGraph(
  random,
  { participants = 3, charts = 4, messages = 3, branching = 1, oddities = true, overtaking = false } = {},
) {
  const stock = supplies(random, participants);
  const count = 1 + random(charts);
  const vertices = Array.from({ length: count + 1 }, (_, k) => {
    const span = stock.span();
    const extra = Array.from({ length: random(2) * (1 + random(branching)) }, () => 1 + random(count));
    const isChart = k > 0 && random(6) > 0;
    const msc = isChart && randomChart(random, stock, random(messages + 1), oddities, overtaking);
    return {
      name: `N${k}`,
      span,
      body: isChart ? [{ kind: "drawing", msc, span }] : undefined,
      successors: [...(k < count && (k === 0 || random(8)) ? [k + 1] : []), ...extra],
      isEnd: k === count ? random(8) > 0 : random(8) === 0,
    };
  });
  return stock.diagram([{ kind: "graph", span: vertices[0].span, vertices }], { notation: "z120" });
}

/** The record of one execution, in which some stretches of a lifeline are then made coregions. */
function randomChart(random, { agents, span, label, other }, messages, oddities, overtaking) {
  const [events, partners, underway] = [[], [], []];
  const add = (event, partner = UNPAIRED) => {
    if (partner !== UNPAIRED) partners[partner] = events.length;
    partners.push(partner);
    return events.push({ ...event, span: span() }) - 1;
  };

  let speaker = random(2) ? agents[0] : pick(agents, random);
  for (let left = messages; left > 0 || underway.length > 0;) {
    if (oddities && random(10) === 0) {
      const kind = pick(["do", "send", "receive"], random);
      add({ kind, agent: pick(agents, random), name: label(), ...(kind === "do" ? {} : { peer: OUTSIDE }) });
    } else if (left > 0 && (underway.length === 0 || random(3) === 0)) {
      const agent = random(5) ? speaker : pick(agents, random);
      underway.push(add({ kind: "send", agent, peer: other(agent), name: label() }));
      left--;
    } else {
      const chosen = pick(underway, random);
      const { agent, peer } = events[chosen];
      const send = overtaking
        ? chosen
        : underway.find((k) => events[k].agent === agent && events[k].peer === peer);
      underway.splice(underway.indexOf(send), 1);
      add({ kind: "receive", agent: peer, peer: agent, name: events[send].name }, send);
      speaker = peer;
    }
  }
  return { events, partners, predecessors: lifelines(random, events, partners, overtaking) };
}

function lifelines(random, events, partners, overtaking) {
  const regions = new Map();
  const isAlike = (a, b) => a.kind === "send" && b.kind === "send" && a.peer === b.peer;
  return events.map((event, position) => {
    const [above, region] = regions.get(event.agent) ?? [[], []];
    const joins = region.length > 0 && random(4) === 0;
    regions.set(event.agent, joins ? [above, [...region, position]] : [region, [position]]);
    if (!joins) return region;

    // Two sends of one channel keep their order, or else their receives could not keep theirs.
    const isOrdered = (earlier) =>
      random(5) === 0 || (!overtaking && partners[position] !== UNPAIRED && isAlike(events[earlier], event));
    const arrows = region.filter(isOrdered);
    return arrows.length > 0 ? arrows : above;
  });
}
