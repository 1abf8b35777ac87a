// The guard of each event: a short condition that tells where it leads to a good state from where it does not.
import { ALWAYS, NEVER, type Condition } from "../../../rules/expression.js";
import { decisionOf, type Split } from "./decisions.js";
import { BACKWARD } from "./diagrams.js";
import type { Encoding } from "./encoding.js";
import type { Model } from "./model.js";
import { FALSE, type Node } from "./nodes.js";
import type { Regions } from "./regions.js";

export function guardsOf(
  { diagrams, encoding, events }: Model,
  { allowed, good, closed }: Regions,
): Condition[] {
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

    const split = narrowed(encoding, { yes, no }, encoding.support(move));
    return decisionOf(encoding, split, encoding.support(split.yes, split.no));
  });
}

/** Forgets variables while the sets stay apart: many at a time, and first those that are far from the event's own. */
function narrowed(encoding: Encoding, split: Split, own: readonly number[]): Split {
  const { diagrams, levels, order } = encoding;
  const middle = own.reduce((sum, variable) => sum + levels[variable]![0]!, 0) / Math.max(1, own.length);
  const distance = (variable: number): number => Math.abs(levels[variable]![0]! - middle);
  const variables = order.filter((variable) => levels[variable]!.length > 0);

  for (const pending = [variables.sort((a, b) => distance(b) - distance(a))]; pending.length > 0;) {
    const some = pending.pop()!;
    const [yes, no] = [encoding.forget(split.yes, some), encoding.forget(split.no, some)];
    if (!diagrams.meets(yes, no)) split = { yes, no };
    else if (some.length > 1) pending.push(some.slice(some.length >> 1), some.slice(0, some.length >> 1));
  }
  return split;
}
