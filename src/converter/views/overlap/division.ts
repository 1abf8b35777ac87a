// Takes a view apart into its main path and one transaction, each of which is a view again.
import {
  isMessage,
  totalOrder,
  type ChartEvent,
  type MessageEvent,
  type ScenarioNode,
} from "../../../scenario/scenario.js";
import { performedIn, type Side } from "../endpoints.js";
import { refuse } from "./refusal.js";

/** Whether a node's messages show that it belongs to a transaction, or to the main path, or show neither. */
export type Standing = "inside" | "outside" | "neutral";

export interface Division extends Side {
  /** Its opening signals are sends or receives. What comes before the first such event is on the main path. */
  readonly opens: MessageEvent["kind"];
  readonly openers: ReadonlySet<number>;
  /** The other nodes of transactions. */
  readonly inner: ReadonlySet<number>;
  /** Without one, the agent finishes a transaction before it does anything else. */
  readonly key: string | undefined;
  readonly most: number;
}

export function messagesIn({ agent, scenario }: Side, node: number): MessageEvent[] {
  return performedIn(scenario.nodes[node]!, agent).filter(isMessage);
}

/** These nodes, and all that follow them by way of nodes that are admitted. */
export function reach(
  { scenario }: Side,
  from: Iterable<number>,
  admits: (node: number) => boolean,
): Set<number> {
  const reached = new Set(from);
  for (const node of reached)
    for (const next of scenario.nodes[node]!.successors) if (admits(next)) reached.add(next);
  return reached;
}

/** A neutral node that leads to nothing inside is left to the main path where the transaction could end before it. */
export function innerNodes(
  side: Side,
  openers: ReadonlySet<number>,
  standings: readonly Standing[],
): Set<number> {
  const excluded = new Set(openers);
  for (;;) {
    const members = reach(side, openers, (node) => !excluded.has(node) && standings[node] !== "outside");
    const isInner = (node: number): boolean => members.has(node) && !openers.has(node);
    const isTail = (node: number): boolean =>
      [...reach(side, [node], isInner)].every((later) => standings[later] === "neutral");

    const optional = [...members].flatMap((node) => {
      const { successors } = side.scenario.nodes[node]!;
      return successors.every(isInner) ? [] : successors.filter((next) => isInner(next) && isTail(next));
    });
    if (optional.length === 0) return new Set([...members].filter(isInner));
    for (const node of optional) excluded.add(node);
  }
}

export function transactionMessages(division: Division): MessageEvent[] {
  return [
    ...[...division.openers].flatMap((node) => halves(division, node).transaction.filter(isMessage)),
    ...[...division.inner].flatMap((node) => messagesIn(division, node)),
  ];
}

export function openingOf(division: Division, opener: number): MessageEvent {
  return halves(division, opener).opening;
}

/** It starts with a choice of the openers, and stops where the main path would go on. */
export function transactionView(division: Division): Side {
  const { agent, scenario, openers, inner } = division;
  const nodes = scenario.nodes.map((node, position): ScenarioNode => {
    const successors = node.successors.filter((next) => inner.has(next));
    const part = openers.has(position)
      ? performing(node, agent, halves(division, position).transaction)
      : node;
    return { ...part, successors, mayStop: successors.length < node.successors.length };
  });

  const choice = { ...nodes[scenario.start]!, views: [], successors: [...openers], mayStop: true };
  return {
    agent,
    scenario: { ...scenario, nodes: [...nodes, choice], start: nodes.length, marksEnds: true },
  };
}

/** Of a transaction it has only the opening signal, and then goes on with what follows the transaction. */
export function mainView(division: Division): Side {
  const { agent, scenario, openers } = division;
  const nodes = scenario.nodes.map((node, position): ScenarioNode => {
    if (!openers.has(position)) return node;
    const { main, opening } = halves(division, position);
    return { ...performing(node, agent, [...main, opening]), ...sequelOf(division, position) };
  });
  return { agent, scenario: { ...scenario, nodes } };
}

function sequelOf(division: Division, opener: number): Pick<ScenarioNode, "successors" | "mayStop"> {
  const { agent, scenario, inner, key } = division;
  const endings = [...reach(division, [opener], (node) => inner.has(node))].flatMap((position) => {
    const node = scenario.nodes[position]!;
    const onward = node.successors.filter((next) => !inner.has(next)).sort((a, b) => a - b);
    return onward.length > 0 || node.successors.length === 0 ? { node, onward } : [];
  });

  const { name, span } = scenario.nodes[opener]!;
  if (endings.length === 0) refuse(span, `a transaction of ${agent} that begins with '${name}' never ends`);

  const leading = endings.filter(({ onward }) => onward.length > 0 || key === undefined);
  const odd = leading.find(({ onward }) => onward.join() !== leading[0]!.onward.join());
  if (odd) {
    refuse(
      odd.node.span,
      `${agent} goes on differently after '${odd.node.name}' and after '${leading[0]!.node.name}', ` +
        "but the main path cannot wait to see how a transaction ends",
      "let the same nodes follow both",
    );
  }
  return { successors: leading[0]?.onward ?? [], mayStop: endings.some(({ node }) => node.mayStop) };
}

function halves(
  { agent, scenario, opens }: Division,
  opener: number,
): { main: ChartEvent[]; opening: MessageEvent; transaction: ChartEvent[] } {
  const node = scenario.nodes[opener]!;
  const events = performedIn(node, agent);
  const opening = events.filter(isMessage).find(({ kind }) => kind === opens);
  if (opening === undefined)
    refuse(node.span, `a transaction begins in '${node.name}', but ${agent} ${opens}s nothing there`);
  if (opening.again) refuse(opening.span, "a transaction cannot begin with a repeated message");

  const cut = events.slice(0, events.indexOf(opening)).findLastIndex(isMessage) + 1;
  return { main: events.slice(0, cut), opening, transaction: events.slice(cut) };
}

function performing(node: ScenarioNode, agent: string, events: readonly ChartEvent[]): ScenarioNode {
  return { ...node, views: [{ agent, span: node.span, chart: new Map([[agent, totalOrder(events)]]) }] };
}
