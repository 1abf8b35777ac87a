// Two sets of states that a guard has to tell apart, and the variables that it can do without.
import type { Encoding } from "./encoding.js";
import type { Node } from "./nodes.js";

/** They have no state in common. A condition is sought that holds in all of one and in none of the other. */
export interface Split {
  readonly yes: Node;
  readonly no: Node;
}

/** Forgets variables while the sets stay apart: many at a time, and the earlier ones first. */
export function narrowed(encoding: Encoding, split: Split, variables: readonly number[]): Split {
  for (const pending = [variables]; pending.length > 0;) {
    const some = pending.pop()!;
    const no = encoding.forget(split.no, some);
    if (!encoding.diagrams.meets(split.yes, no)) split = { yes: encoding.forget(split.yes, some), no };
    else if (some.length > 1) pending.push(some.slice(some.length >> 1), some.slice(0, some.length >> 1));
  }
  return split;
}
