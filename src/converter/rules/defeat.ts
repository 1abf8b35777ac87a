// Explains why no converter keeps the rules, by a run that ends in a breach.
import { pathTo, reachableNodes } from "../../scenario/graph.js";
import { lineOf, textOf, type Span } from "../../text/source.js";
import type { Conflict } from "../compatibility.js";
import type { Plan } from "../plan.js";
import { isPosition, type Move, type Position } from "./arena.js";
import type { Turn } from "./orders.js";
import type { Route } from "./route.js";
import type { Solution } from "./solving.js";

const MOST_NAMED = 12;
const LONGEST_QUOTE = 200;

/** The rule that a losing move ends in breaking. */
export function breachAfter(move: Move, { losses }: Solution): Span {
  let { target } = move;
  while (isPosition(target)) ({ target } = losses.get(target)!);
  return target;
}

export function defeatFrom(first: Position, { losses }: Solution, route: Route, plan: Plan): Conflict {
  const { nodes, start } = plan.scenario;
  const path = [start];
  const evidence: Conflict["evidence"][number][] = [];

  let [position, isBegun]: [Position | Span, boolean] = [first, false];
  while (isPosition(position)) {
    const move: Move = losses.get(position)!;
    const decision = route.decisions[position.decision]!;
    const [node] = decision.kind === "enter" ? decision.begins : [];
    if (node !== undefined && (isBegun || node !== start)) path.push(...between(path.at(-1)!, node, plan));
    isBegun ||= node !== undefined;

    if (decision.kind === "choose" && move.kind !== "forced") {
      const { name, span } = nodes[decision.after!]!;
      evidence.push({
        span,
        message: `whatever the converter chooses after ${name}, it breaks a rule or is stuck; for one:`,
      });
    }
    if (decision.kind === "listen" && !isPosition(move.target)) {
      const { event } = move.turns[0]!;
      const led = decision.rules.find(({ signs }) => signs.some((sign) => sign.event === event));
      if (led) path.push(...between(path.at(-1)!, led.node, plan));
    }
    for (const turn of move.turns) evidence.push(passing(turn));
    position = move.target;
  }

  const quote = textOf(position)
    .replace(/\/\/.*/g, "")
    .replace(/\s+/g, " ");
  const shown = quote.length > LONGEST_QUOTE ? `${quote.slice(0, LONGEST_QUOTE)}...` : quote;
  evidence.push({
    span: position,
    message: `this breaks '${shown}', and no other order of the signals within each node helps`,
  });

  const names = path.map((node) => nodes[node]!.name);
  const listed = (names.length > MOST_NAMED ? ["...", ...names.slice(-MOST_NAMED)] : names).join(", ");
  const who = route.direction.kind === "told" ? "a converter that is told its path" : "the converter";
  const cause = `${who} must break the rule on line ${lineOf(position)} or deadlock, if the path is ${listed}`;
  return { node: names.at(-1)!, cause, evidence };
}

function passing({ event: { kind, from, to, signal, span } }: Turn): Conflict["evidence"][number] {
  return {
    span,
    message: kind === "send" ? `'${signal}' is taken from ${from}` : `'${signal}' is given to ${to}`,
  };
}

/** Empty nodes are never entered, so the path is completed by the shortest way on. */
function between(from: number, to: number, { scenario: { nodes } }: Plan): number[] {
  const parents = reachableNodes(-1, (node) => nodes[node < 0 ? from : node]!.successors);
  return pathTo(to, parents).filter((node) => node >= 0);
}
