// Finds the events of an agent after which it never decides anything: wherever its futures part, it is told.
//
// Events that one word can lead to are merged by union and find. That is coarser than the subset construction, and
// takes next to linear time.
import type { Letter } from "./letters.js";

interface Event<Self> {
  readonly number: number;
  readonly letter: Letter;
  next(): readonly Self[];
}

/** The moment after any of some events. */
interface Moment<Due> {
  merged: Moment<Due> | undefined;
  /** An event for each letter that may come next. A map is made only for a moment into which others are merged. */
  exits: readonly Due[] | Map<Letter, Due>;
  /** What the agent may do of its own accord. Undefined if the merged moments differ in that. */
  own: string | undefined;
  size: number;
}

/** Two calm events that the same word leads to from `first` can part only at a receive. */
export function calmness<Due extends Event<Due>>(
  chains: readonly (readonly Due[])[],
  first: readonly Due[],
): (due: Due) => boolean {
  const moments: (Moment<Due> | undefined)[] = [];
  const clashes: Due[] = [];
  const join = (exits: Map<Letter, Due>, more: Iterable<Due>): Map<Letter, Due> => {
    for (const due of more) {
      const known = exits.get(due.letter);
      if (known) clashes.push(known, due);
      else exits.set(due.letter, due);
    }
    return exits;
  };
  const momentBefore = (next: readonly Due[]): Moment<Due> => {
    const exits = next.length > 1 ? join(new Map<Letter, Due>(), next) : next;
    return { merged: undefined, exits, own: ownAmong(next), size: 1 };
  };

  momentBefore(first);
  for (const chain of chains) for (const due of chain) moments[due.number] = momentBefore(due.next());
  const after = ({ number }: Due): Moment<Due> => classOf(moments[number]!);
  while (clashes.length > 0) {
    const [one, other] = [after(clashes.pop()!), after(clashes.pop()!)];
    if (one === other) continue;

    const [small, large] = one.size < other.size ? [one, other] : [other, one];
    small.merged = large;
    large.size += small.size;
    if (small.own !== large.own) large.own = undefined;
    if (!(large.exits instanceof Map)) large.exits = join(new Map<Letter, Due>(), large.exits);
    join(large.exits, small.exits.values());
  }

  const classes = moments.filter((moment): moment is Moment<Due> => moment !== undefined && !moment.merged);
  const restless = leadingToDoubt(classes, after);
  const verdicts = moments.map((moment) => moment && !restless.has(classOf(moment)));
  return ({ number }) => verdicts[number] ?? false;
}

function ownAmong(next: readonly { readonly letter: Letter }[]): string {
  if (next.length === 1) return next[0]!.letter.kind === "receive" ? "" : String(next[0]!.letter.number);
  const own = next.filter(({ letter }) => letter.kind !== "receive").map(({ letter }) => letter.number);
  return [...new Set(own)].sort().join();
}

function classOf<Due>(moment: Moment<Due>): Moment<Due> {
  let root = moment;
  while (root.merged) {
    root.merged = root.merged.merged ?? root.merged;
    root = root.merged;
  }
  return root;
}

function leadingToDoubt<Due>(
  classes: readonly Moment<Due>[],
  after: (due: Due) => Moment<Due>,
): Set<Moment<Due>> {
  const sources = new Map(classes.map((moment): [Moment<Due>, Moment<Due>[]] => [moment, []]));
  for (const moment of classes) {
    for (const due of moment.exits.values()) sources.get(after(due))!.push(moment);
  }

  const found = new Set(classes.filter(({ own }) => own === undefined));
  for (const moment of found) for (const source of sources.get(moment)!) found.add(source);
  return found;
}
