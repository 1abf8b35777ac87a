// Two sets of states that a guard has to tell apart, and the variables that it can do without.
import type { Encoding, Range } from "./encoding.js";
import { FALSE, type Node } from "./nodes.js";

/** They have no state in common. A condition is sought that holds in all of one and in none of the other. */
export interface Split {
  readonly yes: Node;
  readonly no: Node;
}

/** If so many of the first variables are enough, each of them is tried by itself. */
const FEW = [12, 24, 48];

/** Forgets variables until each that is left is needed. It keeps the earlier ones if it can. */
export function narrowed(encoding: Encoding, split: Split, variables: readonly number[]): Split {
  const without = (some: readonly number[]): Split | undefined => {
    const no = encoding.forget(split.no, some);
    return encoding.diagrams.meets(split.yes, no) ? undefined : { yes: encoding.forget(split.yes, some), no };
  };

  for (const count of FEW) {
    const near = without(variables.slice(count));
    if (near === undefined) continue;

    split = near;
    for (const variable of variables.slice(0, count).reverse()) split = without([variable]) ?? split;
    return split;
  }
  return without(needless(encoding, split))!;
}

/** Variables that can be forgotten together, found in one pass from the top down. */
function needless(encoding: Encoding, split: Split): number[] {
  let splits = [split];
  return encoding.support(split.yes, split.no).filter((variable) => {
    const isNeeded = splits.some((one) => pivots(encoding, variable, one).length > 0);
    const forget = (set: Node): Node => (isNeeded ? set : encoding.forget(set, [variable]));
    const current = splits.map(({ yes, no }) => ({ yes: forget(yes), no: forget(no) }));
    splits = splitsAfter(encoding, variable, current);
    return !isNeeded;
  });
}

/** The values of the highest variable in those states of `no` that differ from one of `yes` in it alone. */
export function pivots(encoding: Encoding, variable: number, { yes, no }: Split): (Range & { a: Node })[] {
  const others = encoding.forget(yes, [variable]);
  return encoding.cases(variable, no, no).filter(({ a }) => encoding.diagrams.meets(a, others));
}

/** What is still to be told apart once the highest variable is known. */
export function splitsAfter(encoding: Encoding, variable: number, splits: readonly Split[]): Split[] {
  const distinct = new Map<string, Split>();
  for (const split of splits)
    for (const { a: yes, b: no } of encoding.cases(variable, split.yes, split.no))
      if (yes !== FALSE && no !== FALSE) distinct.set(`${yes} ${no}`, { yes, no });
  return [...distinct.values()];
}
