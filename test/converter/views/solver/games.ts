// Games written in a few characters, and strategies as text.
//
// A view is nodes joined by `;`, of which the first is the start: `Name: !sent ?received > Next, Other`. A dot after
// the name marks an `end`. An event may go on with `@Peer`, `+` for `again`, and `*4` for four in a row.
import { flowsOf } from "../../../../src/converter/data/flows.js";
import { monitorOf } from "../../../../src/converter/rules/monitor.js";
import type { Game, Protocol, Strategy, Verdict } from "../../../../src/converter/views/game.js";
import { protocolOf } from "../../../../src/converter/views/protocol.js";
import { solve } from "../../../../src/converter/views/solver/solve.js";
import { specificationOf } from "../../../../src/converter/views/specification.js";
import { readGlue, readView } from "../../../../src/scenario/formats/hmsc.js";

export type Views = Readonly<Record<string, string>>;

export const unwatched = (): undefined => undefined;

function viewText(agent: string, usualPeer: string, brief: string): string {
  const peers = new Set([agent]);
  const eventLines = (event: string): string[] => {
    const [, mark, signal, peer = usualPeer, again, times = 1] =
      /^([!?])(\w+)(?:@(\w+))?(\+)?(?:\*(\d+))?$/.exec(event)!;
    if (peer !== "converter") peers.add(peer);
    const arrow = mark === "!" ? `${agent} -> ${peer}` : `${peer} -> ${agent}`;
    return Array<string>(Number(times)).fill(`${arrow}: ${signal}${again ? " again" : ""}`);
  };

  const lines = brief.split(";").flatMap((node, index) => {
    const [, name, isEnd, events, next] = /^\s*(\w+)(\.?):([^>]*)(?:>(.*))?$/s.exec(node)!;
    return [
      `node ${name} {`,
      ...(events!.match(/\S+/g) ?? []).flatMap(eventLines),
      "}",
      ...(index === 0 ? [`start ${name}`] : []),
      ...(isEnd ? [`end ${name}`] : []),
      ...(next ? [`${name} -> ${next.trim()}`] : []),
    ];
  });
  return [`agent ${[...peers].join(", ")}`, ...lines, ""].join("\n");
}

/** Unless an event names its peer, that is the last agent, and the last agent's is the first. */
export function gameOf(views: Views, glue = "data word: u8"): Game {
  const agents = Object.keys(views);
  const sides = agents.map((agent) => {
    const text = viewText(agent, agent === agents.at(-1) ? agents[0]! : agents.at(-1)!, views[agent]!);
    return { agent, scenario: readView({ name: `${agent}.hmsc`, text }, agent) };
  });
  const specification = specificationOf(sides, readGlue({ name: "glue.hmsc", text: `${glue}\n` }));
  const { endpoints, ports } = specification;
  return {
    protocols: sides.map((side) => protocolOf(side, ports, unwatched) as Protocol),
    flows: flowsOf(endpoints, specification.glue),
    monitor: monitorOf(specification.glue.rules, endpoints, unwatched),
    isPrompt: false,
  };
}

export function verdictOf(views: Views, glue?: string): Verdict {
  return solve(gameOf(views, glue), unwatched);
}

/** `A!word` is a send of A, and `B?word` is given to B. */
export function turnText({
  event: { kind, port, again },
}: Strategy["stances"][number]["turns"][number]): string {
  return `${kind === "send" ? `${port.from}!` : `${port.to}?`}${port.signal}${again ? "+" : ""}`;
}

/** The depths that are more than 1, and the treatments that are not `paired`. */
export function termsOf({ depths, treatments }: Strategy): Record<string, number | string> {
  const notable = [...depths, ...treatments].filter(([, term]) => term !== 1 && term !== "paired");
  return Object.fromEntries(notable.map(([{ signal }, term]) => [signal, term]));
}
