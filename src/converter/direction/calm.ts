// Finds the events of an agent after which it never decides anything: wherever its futures part, it is told.
//
// Events that one word can lead to are merged, as in Hopcroft and Karp, "A linear algorithm for testing equivalence
// of finite automata". That is coarser than the subset construction, and takes next to linear time.
import type { Letter } from "./letters.js";

interface Event<Self> {
  readonly letter: Letter;
  readonly next: () => readonly Self[];
}

/** The moment after any of some events. */
interface Moment {
  merged: Moment | undefined;
  readonly exits: Map<Letter, Moment>;
  /** What the agent may do of its own accord. Undefined if the merged moments differ in that. */
  own: string | undefined;
}

/** Two of these that the same word leads to from `first` can part only at a receive. */
export function calmStates<Due extends Event<Due>>(events: readonly Due[], first: readonly Due[]): Set<Due> {
  const moments = new Map(events.map((due) => [due, blank()]));
  const clashes: [Moment, Moment][] = [];
  const addExit = ({ exits }: Moment, letter: Letter, target: Moment): void => {
    const known = exits.get(letter);
    if (known) clashes.push([known, target]);
    else exits.set(letter, target);
  };
  const fill = (moment: Moment, next: readonly Due[]): void => {
    moment.own = ownAmong(next);
    for (const due of next) addExit(moment, due.letter, moments.get(due)!);
  };

  fill(blank(), first);
  for (const [due, moment] of moments) fill(moment, due.next());
  for (const [one, other] of clashes) {
    const [small, large] = [classOf(one), classOf(other)].sort((a, b) => a.exits.size - b.exits.size) as [
      Moment,
      Moment,
    ];
    if (small === large) continue;

    small.merged = large;
    if (small.own !== large.own) large.own = undefined;
    for (const [letter, target] of small.exits) addExit(large, letter, target);
  }

  const restless = leadingToDoubt([...moments.values()].filter(({ merged }) => !merged));
  return new Set(events.filter((due) => !restless.has(classOf(moments.get(due)!))));
}

function blank(): Moment {
  return { merged: undefined, exits: new Map(), own: "" };
}

function ownAmong(next: readonly { readonly letter: Letter }[]): string {
  const own = next.flatMap(({ letter }) => (letter.kind === "receive" ? [] : letter.number));
  return (own.length > 1 ? [...new Set(own)].sort() : own).join();
}

function classOf(moment: Moment): Moment {
  let root = moment;
  while (root.merged) {
    root.merged = root.merged.merged ?? root.merged;
    root = root.merged;
  }
  return root;
}

function leadingToDoubt(classes: readonly Moment[]): Set<Moment> {
  const sources = new Map(classes.map((moment): [Moment, Moment[]] => [moment, []]));
  for (const moment of classes) {
    for (const target of moment.exits.values()) sources.get(classOf(target))!.push(moment);
  }

  const found = new Set(classes.filter(({ own }) => own === undefined));
  for (const moment of found) for (const source of sources.get(moment)!) found.add(source);
  return found;
}
