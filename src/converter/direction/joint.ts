// Hazards that no single agent shows: what each does is possible on the chosen prospects, but not all of it together.
//
// Inclusion between such graphs is undecidable, so the other prospects are tried for a bounded number of nodes.
import { isSignal, type Lettering } from "./letters.js";
import { fits, hearing, remainder, type Heard, type Prospect, type Visit } from "./prospects.js";

const MOST_NODES = 48;
const MOST_DEPTH = 6;

/** What the agents have done on a path of another prospect, while the converter keeps to the chosen ones. */
interface Trial {
  readonly source: Prospect;
  readonly node: number;
  readonly depth: number;
  readonly words: Heard;
  /** Those who wait for a signal that they will not be given. */
  readonly stranded: ReadonlySet<number>;
}

/** One of `others` on which agents who are given only what the chosen prospects allow can leave all of those. */
export function jointOutrunner(
  chosen: readonly Prospect[],
  others: readonly Prospect[],
  heard: Heard,
  lettering: Lettering,
): Prospect | undefined {
  const agrees = (words: Heard): boolean =>
    [...heard].every(([agent, known]) =>
      known.filter(isSignal).every((letter, k) => (words.get(agent)?.[k] ?? letter) === letter),
    );
  const isChosen = (words: Heard): boolean => {
    const all = new Map(words);
    for (const [agent, known] of heard)
      if (known.length > (words.get(agent)?.length ?? 0)) all.set(agent, known);
    return chosen.some((prospect) => fits(prospect, all, lettering));
  };

  const through = (trial: Trial, visit: Visit): Trial | "astray" | undefined => {
    const stranded = new Set(trial.stranded);
    const letters = lettering.agents.flatMap((agent) =>
      stranded.has(agent) ? [] : remainder(visit, agent, lettering).filter(isSignal),
    );
    let words = hearing(trial.words, letters);
    if (!agrees(words)) return undefined;

    if (!isChosen(words)) {
      words = trial.words;
      for (const letter of letters) {
        if (stranded.has(letter.agent)) continue;
        const longer = hearing(words, [letter]);
        if (isChosen(longer)) words = longer;
        else if (letter.kind === "send") return "astray";
        else stranded.add(letter.agent);
      }
    }
    return { ...trial, node: visit.node, depth: trial.depth + 1, words, stranded };
  };

  const pending = others.map((source): { trial: Trial; visits: readonly Visit[] } => ({
    trial: { source, node: 0, depth: 0, words: new Map(), stranded: new Set() },
    visits: source.visits,
  }));
  for (let k = 0; k < pending.length && k < others.length + MOST_NODES; k++) {
    const { trial, visits } = pending[k]!;
    const last = visits.reduce<ReturnType<typeof through>>(
      (before, visit) => (typeof before === "object" ? through(before, visit) : before),
      trial,
    );
    if (last === "astray") return trial.source;
    if (last === undefined || last.depth >= MOST_DEPTH) continue;

    for (const node of lettering.sequel(last.node))
      pending.push({ trial: last, visits: [{ node, done: [] }] });
  }
  return undefined;
}
