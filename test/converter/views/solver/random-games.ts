// Small random games, with branches, stops, retries, shares of several units, obstacles and a rule.
import type { Channel, Passage } from "../../../../src/converter/data/channels.js";
import type { Game, Monitor, Place, Protocol } from "../../../../src/converter/views/game.js";
import type { Port } from "../../../../src/machine/machine.js";
import { pick, type Random } from "../../../../src/machine/random.js";

const span = { source: { name: "random", text: "\n" }, start: 0, end: 0 };

export function randomGame(random: Random): Game {
  const agents = ["A", "B", "C"].slice(0, random(6) === 0 ? 3 : 2);
  const passages = new Map<Port, Passage>();
  const addPort = (from: string, to: string, signal: string, passage: Passage): void =>
    void passages.set({ from, to, signal, carries: undefined }, passage);

  const channels = Array.from({ length: 1 + random(3) }, (_, index): Channel => {
    const from = pick(agents, random);
    const to = pick(
      agents.filter((agent) => agent !== from),
      random,
    );
    const isData = random(index === 0 ? 8 : 2) > 0;
    const channel = {
      from,
      to,
      signal: `s${index}`,
      isData,
      type: undefined,
      isNeverAhead: isData || random(3) === 0,
    };
    const passage = (): Passage => ({
      shares: [{ channel, count: isData && random(6) === 0 ? 2 : 1 }],
      obstacle: undefined,
    });
    addPort(from, "converter", channel.signal, passage());
    addPort("converter", to, channel.signal, passage());
    return channel;
  });
  for (const agent of agents)
    for (let index = random(4); index > 0; index--) {
      const [from, to] = random(3) === 0 ? [agent, "converter"] : ["converter", agent];
      addPort(from, to, `c${index}`, { shares: [], obstacle: random(20) === 0 ? "it is lost" : undefined });
    }

  const ports = [...passages.keys()];
  return {
    protocols: agents.map((agent) =>
      randomProtocol(
        agent,
        ports.filter(({ from, to }) => from === agent || to === agent),
        random,
      ),
    ),
    flows: { channels, passages },
    monitor: random(6) === 0 ? alternation(pick(ports, random), pick(ports, random)) : undefined,
    isPrompt: random(8) === 0,
  };
}

function randomProtocol(agent: string, ports: readonly Port[], random: Random): Protocol {
  const size = 1 + random(5);
  const stop = pick(["declared", "assumed"] as const, random);
  const places = Array.from({ length: size }, (_, place): Place => {
    const count = ports.length === 0 || random(25) === 0 ? 0 : pick([1, 1, 2, 2, 3], random);
    const events = [...new Set(Array.from({ length: count }, () => pick(ports, random)))].map(
      (port, index) => ({
        kind: port.from === agent ? ("send" as const) : ("receive" as const),
        port,
        again: random(20) === 0,
        target: index === 0 ? (place + 1) % size : random(size),
        ...{ edge: undefined, before: [], after: [], node: "N", begins: false, span },
      }),
    );
    return { node: "N", span, stop: place === 0 || count === 0 || random(6) === 0 ? stop : "no", events };
  });
  return { agent, places };
}

/** Never `first` twice without `second` between. */
function alternation(first: Port, second: Port): Monitor {
  return {
    states: 2,
    watched: new Set([first, second]),
    after: (state, port) => (port === second ? 0 : port !== first ? state : state === 0 ? 1 : span),
  };
}
