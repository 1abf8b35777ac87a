// At each choice, one participant has to make the first move, whichever branch is taken (Vacek, "New Checkers for
// Sequence Chart Studio", 2011, section 4.3).
import { enforce, type Watch } from "../../text/limits.js";
import { describeLine } from "../../text/source.js";
import { describeBranch, type Hmsc } from "../hmsc.js";
import { isPassing, OUTSIDE, type MscEvent } from "../msc.js";
import { reversed } from "./cycles.js";
import { cite, Evidence, stepOf } from "./evidence.js";
import type { Check, Finding } from "./finding.js";
import { networkOf } from "./influence.js";

/** Sends of different participants, each of which can be its sender's first message. Two are as bad as more. */
type Openings = readonly MscEvent[];

/** A chart with which a branch can begin. Two lead to agreement exactly if they have the same `leader`. */
interface Beginning {
  /** Its one initiator, undefined if it has none, and its own position if it has several. */
  readonly leader: string | number | undefined;
  readonly openings: Openings;
}

interface Side {
  /** The node with which the branch begins. */
  readonly branch: number;
  readonly beginning: Beginning;
}

export const checkLocalChoice: Check = (hmsc, watch) => {
  const evidence = new Evidence(hmsc);
  if (!hmsc.nodes.some(({ choice }) => choice)) return evidence.verdict();

  const beginnings = beginningsOf(hmsc, openingsOf(hmsc, watch));
  hmsc.nodes.forEach(({ choice, successors }, node) => {
    if (choice === undefined) return;
    const conflict = conflictAmong(
      successors.flatMap((branch) => beginnings[branch]!.map((beginning) => ({ branch, beginning }))),
    );
    if (conflict)
      evidence.add([choice], () => ({ ...disagreement(hmsc, node, conflict), path: evidence.path(node) }));
  });
  return evidence.verdict();
};

/** By position in the `Hmsc`. A participant's first send is carried back over the charts in which it has no message. */
function openingsOf(hmsc: Hmsc, watch: Watch): Map<number, Openings> {
  const { charts, origins, predecessors } = networkOf(hmsc, watch);
  const firstsOf = new Map<string, Map<number, MscEvent | undefined>>();
  charts.forEach((chart, node) => {
    chart?.msc.events.forEach((event, position) => {
      if (!isPassing(event) || chart.above[position]!.length > 0) return;
      const firsts = firstsOf.get(event.agent) ?? new Map<number, MscEvent | undefined>();
      firsts.set(node, firsts.get(node) ?? (event.kind === "send" ? event : undefined));
      firstsOf.set(event.agent, firsts);
    });
  });

  const nearest = charts.map((): { send: MscEvent; distance: number }[] => []);
  for (const firsts of firstsOf.values()) {
    enforce(watch);
    const distances = new Map(Array.from(firsts.keys(), (node) => [node, 0]));
    for (const [node, send] of firsts) {
      if (send === undefined) continue;
      const distance = distances.get(node)!;
      nearest[node] = [...nearest[node]!, { send, distance }]
        .sort((a, b) => a.distance - b.distance)
        .slice(0, 2);

      for (const earlier of predecessors[node]!) {
        if (firsts.has(earlier)) continue;
        firsts.set(earlier, send);
        distances.set(earlier, distance + 1);
      }
    }
  }
  return new Map(origins.map((origin, node) => [origin, nearest[node]!.map(({ send }) => send)]));
}

/** For each node, the charts that come first from there: as many as two, with different leaders. */
function beginningsOf({ nodes }: Hmsc, openingsAt: ReadonlyMap<number, Openings>): Beginning[][] {
  const beginnings = nodes.map(({ isJunction }, node): Beginning[] => {
    if (isJunction) return [];
    const openings = openingsAt.get(node)!;
    return [{ leader: openings.length > 1 ? node : openings[0]?.agent, openings }];
  });

  const predecessors = reversed(nodes.map(({ successors }) => successors));
  const news = beginnings.flatMap((own, node) => own.map((beginning) => ({ node, beginning })));
  for (const { node, beginning } of news) {
    for (const earlier of predecessors[node]!) {
      const known = beginnings[earlier]!;
      if (!nodes[earlier]!.isJunction || known.length === 2) continue;
      if (known.some(({ leader }) => leader === beginning.leader)) continue;
      known.push(beginning);
      news.push({ node: earlier, beginning });
    }
  }
  return beginnings;
}

/** A branch has at most two sides, so if any conflict, one of the first two does. */
function conflictAmong(sides: readonly Side[]): readonly [Side, Side] | undefined {
  for (const one of sides.slice(0, 2)) {
    const other = sides.find(
      ({ branch, beginning }) => branch !== one.branch && beginning.leader !== one.beginning.leader,
    );
    if (other) return [one, other];
  }
  return undefined;
}

function disagreement({ nodes }: Hmsc, node: number, sides: readonly [Side, Side]): Finding {
  const choice = nodes[node]!.choice!;
  const { span } = choice;
  const at = `the choice on ${describeLine(span)}`;
  const [one, other] = sides[0].beginning.openings.length > 0 ? sides : [sides[1], sides[0]];
  const [here, there] = [one, other].map(({ branch }) => describeBranch(choice, nodes[branch]!.branch!));

  const [send, rival] =
    one.beginning.openings.flatMap((first) =>
      other.beginning.openings.filter(({ agent }) => agent !== first.agent).map((second) => [first, second]),
    )[0] ?? one.beginning.openings;
  const { agent, name } = send!;

  if (other.beginning.openings.length > 0) {
    return {
      span,
      message: `no single participant decides ${at}: ${agent} can go ahead with ${cite(send!)}, and ${rival!.agent} with ${cite(rival!)}`,
      steps: [
        stepOf(send!, `having settled on ${here}, `),
        stepOf(rival!, `meanwhile, having settled on ${there}, `),
      ],
      repair: `let ${agent} decide: in each branch, add a message '${agent} -> ${rival!.agent}' for which ${rival!.agent} waits before it sends anything`,
    };
  }

  const listener = isPassing(send!) && send.peer !== OUTSIDE ? send.peer : "the others";
  return {
    span,
    message: `${listener} cannot learn how ${at} went: ${here} is announced by ${cite(send!)}, but ${there} by no participant`,
    steps: [
      { span: nodes[other.branch]!.span, message: `${agent} settles on ${there}, and tells nobody` },
      { span: send!.span, message: `${listener} cannot tell whether '${name}' is still to come` },
    ],
    repair: `begin ${there} with a message from ${agent} to ${listener}`,
  };
}
