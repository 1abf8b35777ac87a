// The guard of each event: a short condition that tells where it leads to a good state from where it does not.
import { ALWAYS, NEVER, type Condition } from "../../../rules/expression.js";
import { clausesOf } from "./clauses.js";
import { shortest, sizeOf } from "./comparisons.js";
import { decisionOf } from "./decisions.js";
import { BACKWARD } from "./diagrams.js";
import type { Encoding } from "./encoding.js";
import type { Model } from "./model.js";
import { FALSE, type Node } from "./nodes.js";
import type { Regions } from "./regions.js";
import { narrowed, type Split } from "./split.js";

/** For each search for clauses, so many steps for each mention of a variable that it might save. */
const STEPS = { least: 20_000, perMention: 1000, most: 1_000_000 };

export function guardsOf(model: Model, { allowed, good, closed }: Regions): Condition[] {
  const { diagrams, encoding, events } = model;
  const bad = diagrams.minus(allowed, good);
  const mark = diagrams.size;
  return events.map(({ kind, move }) => {
    if (kind === "uncontrollable") return ALWAYS;

    diagrams.keep(mark, FALSE);
    const into = (set: Node): Node => diagrams.and(closed, diagrams.image(BACKWARD, set, move));
    const no = into(bad);
    if (no === FALSE) return ALWAYS;
    const yes = into(closed);
    if (yes === FALSE) return NEVER;

    return conditionOf(encoding, narrowed(encoding, { yes, no }, nearestFirst(encoding, move)));
  });
}

/** A guard reads best if it speaks of the event's own surroundings. */
function nearestFirst(encoding: Encoding, move: Node): number[] {
  const { levels, order } = encoding;
  const own = encoding.support(move);
  const middle = own.reduce((sum, variable) => sum + levels[variable]![0]!, 0) / Math.max(1, own.length);
  const distance = (variable: number): number => Math.abs(levels[variable]![0]! - middle);
  return order.filter((variable) => levels[variable]!.length > 0).sort((a, b) => distance(a) - distance(b));
}

function conditionOf(encoding: Encoding, { yes, no }: Split): Condition {
  const variables = encoding.support(yes, no);
  let best = decisionOf(encoding, { yes, no }, variables);
  for (const isNegated of [false, true]) {
    const spare = sizeOf(best) - variables.length;
    if (spare === 0) break;

    const split = isNegated ? { yes: no, no: yes } : { yes, no };
    const steps = Math.min(STEPS.most, STEPS.least + spare * STEPS.perMention);
    const clauses = encoding.diagrams.attempt(steps, () => clausesOf(encoding, split, isNegated));
    if (clauses !== undefined) best = shortest([clauses, best]);
  }
  return best;
}
