// Makes one agent's view deterministic, by the subset construction over its messages.
//
// The converter sees nothing else, so the agent's timers are its own affair, and a branch is decided by the first
// message in which its sides differ.
import type { Port } from "../../machine/machine.js";
import { isMessage, type ChartEvent, type MessageEvent } from "../../scenario/scenario.js";
import { fail } from "../../text/diagnostics.js";
import { enforce, type Watch } from "../../text/limits.js";
import { lineOf } from "../../text/source.js";
import { performedIn, type Connections, type Side } from "./endpoints.js";
import type { Defeat, Place, Protocol, ProtocolEvent } from "./game.js";

const MOST_PLACES = 20_000;

/** Before an event of a node, or at its end. */
interface Point {
  readonly node: number;
  readonly position: number;
}

/** A message that may come next, with the local actions on the way to it. */
interface Prospect extends Point {
  readonly event: MessageEvent;
  readonly before: readonly string[];
}

interface Outlook {
  readonly node: number;
  readonly prospects: readonly Prospect[];
  readonly stop: Place["stop"];
}

export function protocolOf(side: Side, ports: Connections["ports"], watch: Watch): Protocol | Defeat {
  const { agent, scenario } = side;
  const walk = new Walk(side);
  const numbers = new Map<string, number>();
  const outlooks: Outlook[] = [];
  const numberOf = (outlook: Outlook): number => {
    const key = JSON.stringify([outlook.stop, outlook.prospects.map(keyOf).sort()]);
    if (!numbers.has(key)) numbers.set(key, outlooks.push(outlook) - 1);
    if (outlooks.length > MOST_PLACES)
      fail(scenario.span, `the view of ${agent} has more than ${MOST_PLACES.toLocaleString("en")} states`);
    return numbers.get(key)!;
  };

  numberOf({ ...walk.outlook([{ node: scenario.start, position: 0 }]), stop: walk.stopKind });
  const places: Place[] = [];
  for (const { node, prospects, stop } of outlooks) {
    enforce(watch);
    const events: ProtocolEvent[] = [];
    for (const [port, alike] of byPort(prospects, ports)) {
      const confusion = confusedRepeat(agent, alike);
      if (confusion) return confusion;

      const sequels = alike.map((prospect) => walk.sequel(prospect));
      expectAgreement(agent, alike, sequels);
      const [{ event, before, node: within }, { after }] = [alike[0]!, sequels[0]!];
      const { kind, again = false, edge, span } = event;
      const where = { node: scenario.nodes[within]!.name, begins: walk.isFirst(alike[0]!), span };
      events.push({
        kind,
        port,
        again,
        edge,
        before,
        after,
        ...where,
        target: numberOf(walk.outlook(sequels)),
      });
    }

    const { name, span } = scenario.nodes[node]!;
    places.push({ node: name, span: events[0]?.span ?? span, stop, events });
  }
  return { agent, places };
}

class Walk {
  readonly stopKind: Place["stop"];
  private readonly lifelines: readonly (readonly ChartEvent[])[];

  constructor(private readonly side: Side) {
    this.stopKind = side.scenario.marksEnds ? "declared" : "assumed";
    this.lifelines = side.scenario.nodes.map((node) => performedIn(node, side.agent));
  }

  isFirst({ node, position }: Point): boolean {
    return this.lifelines[node]!.findIndex(isMessage) === position;
  }

  /** The point past a message and the actions that follow it at once. */
  sequel({ node, position: message }: Point): Point & { readonly after: readonly string[] } {
    const events = this.lifelines[node]!;
    const after: string[] = [];
    let position = message + 1;
    for (; position < events.length; position++) {
      const event = events[position]!;
      if (isMessage(event) || event.kind === "timeout") break;
      if (event.kind === "do") after.push(event.name);
    }
    return { node, position, after };
  }

  /** Follows the graph from these points up to each next message. */
  outlook(points: readonly Point[]): Outlook {
    const { agent, scenario } = this.side;
    const pending = points.map(({ node, position }) => ({ node, position, deeds: [] as ChartEvent[] }));
    const reached = new Map<string, readonly ChartEvent[]>();
    const prospects: Prospect[] = [];
    let stop: Place["stop"] = "no";

    for (const { node, position: first, deeds: earlier } of pending) {
      const known = reached.get(`${node} ${first}`);
      if (known && namesOf(known).join() !== namesOf(earlier).join())
        failUnseen(agent, [...known, ...earlier]);
      if (known) continue;
      reached.set(`${node} ${first}`, earlier);

      const events = this.lifelines[node]!;
      let position = first;
      while (position < events.length && !isMessage(events[position]!)) position++;
      const deeds = [...earlier, ...events.slice(first, position).filter(({ kind }) => kind === "do")];
      const event = events[position];
      if (event && isMessage(event)) {
        prospects.push({ node, position, event, before: namesOf(deeds) });
        continue;
      }

      const { successors, mayStop } = scenario.nodes[node]!;
      if (successors.length === 0 && deeds.length > 0) failUnseen(agent, deeds);
      if (successors.length === 0) stop = "declared";
      else if (mayStop && stop === "no") stop = this.stopKind;
      for (const next of successors) pending.push({ node: next, position: 0, deeds });
    }
    return { node: points[0]!.node, prospects, stop };
  }
}

function keyOf({ node, position, before }: Prospect): string {
  return `${node} ${position} ${before.join()}`;
}

function namesOf(deeds: readonly ChartEvent[]): string[] {
  return deeds.flatMap((deed) => (deed.kind === "do" ? deed.name : []));
}

function byPort(prospects: readonly Prospect[], ports: Connections["ports"]): Map<Port, Prospect[]> {
  const groups = new Map<Port, Prospect[]>();
  for (const prospect of prospects) {
    const port = ports.get(prospect.event)!;
    if (!groups.has(port)) groups.set(port, []);
    groups.get(port)!.push(prospect);
  }
  return groups;
}

function confusedRepeat(agent: string, alike: readonly Prospect[]): Defeat | undefined {
  const [repeat, fresh] = [true, false].map((wanted) => alike.find(({ event }) => !!event.again === wanted));
  if (!repeat || !fresh) return undefined;

  const { kind, signal } = repeat.event;
  return {
    kind: "defeat",
    cause: `a repeated '${signal}' cannot be told from a new one, so one would be lost or doubled`,
    evidence: [
      { span: repeat.event.span, message: `${agent} may ${kind} '${signal}' again` },
      { span: fresh.event.span, message: `or, after the very same messages, ${kind} the next one` },
    ],
  };
}

function expectAgreement(
  agent: string,
  alike: readonly Prospect[],
  sequels: readonly { readonly after: readonly string[] }[],
): void {
  const mannerOf = ({ event, before }: Prospect, k: number): string =>
    JSON.stringify([event.edge, before, sequels[k]!.after]);
  const odd = alike.find((prospect, k) => mannerOf(prospect, k) !== mannerOf(alike[0]!, 0));
  if (odd === undefined) return;

  fail(
    odd.event.span,
    `the converter cannot tell whether ${agent} is here or on line ${lineOf(alike[0]!.event.span)}, ` +
      "and the two differ in a clock edge or a local action",
    "make them agree, or move the action behind a message that tells the branches apart",
  );
}

function failUnseen(agent: string, deeds: readonly ChartEvent[]): never {
  fail(
    deeds.at(-1)!.span,
    `no message shows whether or how often ${agent} comes to this action`,
    "put it in a node with a message of that agent",
  );
}
