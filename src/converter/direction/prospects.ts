// The ways in which the path may go on from what the threads have been handed, and which of them fit what was heard.
import { isSignal, leadsUpTo, type Letter, type Lettering } from "./letters.js";

/** A copy of a node. */
export interface Visit {
  readonly node: number;
  /** For each agent, how many of its events the threads have been handed. Empty while there is none. */
  readonly done: readonly number[];
}

/** A path, from its last node back to the start. */
export interface Trail {
  readonly node: number;
  readonly before: Trail | undefined;
}

/** These visits, of which the first is unfinished, and then any path that follows the last. */
export interface Prospect {
  readonly visits: readonly Visit[];
  readonly key: string;
  /** One of the paths that lead here, up to the last visit. It serves only to explain a refusal. */
  readonly trail: Trail;
}

/** For some agents, what they are known to do next: perhaps a timeout, and then sends. */
export type Heard = ReadonlyMap<number, readonly Letter[]>;

export const NOTHING_HEARD: Heard = new Map();

export function hearing(heard: Heard, letters: readonly Letter[]): Heard {
  const more = new Map(heard);
  for (const letter of letters) more.set(letter.agent, [...(more.get(letter.agent) ?? []), letter]);
  return more;
}

export function prospectOf(visits: readonly Visit[], trail: Trail): Prospect {
  return { visits, trail, key: visits.map(visitKey).join(" ") };
}

export function visitKey({ node, done }: Visit): string {
  return done.length > 0 ? `${node}:${done.join()}` : String(node);
}

export function rootOf({ visits }: Prospect): number {
  return visits[0]!.node;
}

export function distinct(prospects: readonly Prospect[]): Prospect[] {
  const byKey = new Map<string, Prospect>();
  for (const prospect of prospects) if (!byKey.has(prospect.key)) byKey.set(prospect.key, prospect);
  return [...byKey.values()];
}

/** The visits, with each node that may follow the trail. */
export function extended(visits: readonly Visit[], before: Trail, lettering: Lettering): Prospect[] {
  return lettering
    .sequel(before.node)
    .map((node) => prospectOf([...visits, { node, done: [] }], { node, before }));
}

export function remainder({ node, done }: Visit, agent: number, lettering: Lettering): readonly Letter[] {
  const word = lettering.word(node, agent);
  return done[agent] ? word.slice(done[agent]) : word;
}

/** What is left once the threads have been handed more of the visits. */
export function leftOf(visits: readonly Visit[], trail: Trail, lettering: Lettering): Prospect[] {
  const first = visits.findIndex(
    (visit) =>
      visit.done.length === 0 || lettering.agents.some((agent) => remainder(visit, agent, lettering)[0]),
  );
  return first < 0 ? extended([], trail, lettering) : [prospectOf(visits.slice(first), trail)];
}

export interface Demands {
  /** Agents who, after what was heard of them, give no further sign until they are given something. */
  readonly silent?: readonly number[];
  /** The words have all signals and actions, with nothing left out. */
  readonly isWhole?: boolean;
}

/** An agent's progress through its word is the number of letters matched, or one of these. */
const [UNTOUCHED, SETTLED, MISFIT] = [-1, -2, -3];

const NOTHING_DONE: Visit["done"] = [];

/** Whether the prospect has a path on which all agents begin as was heard. */
export function fits(
  { visits }: Prospect,
  heard: Heard,
  lettering: Lettering,
  { silent = [], isWhole = false }: Demands = {},
): boolean {
  const agents = [...new Set([...heard.keys(), ...silent])];
  const words = agents.map((agent) => heard.get(agent) ?? []);

  // It is the same array where the visit changes nothing.
  const through = (progress: readonly number[], visit: Visit): readonly number[] => {
    let after = progress;
    for (let k = 0; k < agents.length; k++) {
      const [agent, word] = [agents[k]!, words[k]!];
      let matched = progress[k]!;
      if (matched < UNTOUCHED) continue;

      for (const letter of remainder(visit, agent, lettering)) {
        matched = match(word, matched, letter, isWhole);
        if (matched === word.length && !silent.includes(agent)) matched = SETTLED;
        if (matched < UNTOUCHED) break;
      }
      if (matched !== progress[k]) after = after.with(k, matched);
    }
    return after;
  };
  const isSettled = (matched: number, k: number, node: number): boolean =>
    matched === SETTLED ||
    (Math.max(matched, 0) === words[k]!.length &&
      !lettering.mayCome(node, agents[k]!, matched === UNTOUCHED ? ["send", "timeout"] : ["send"]));

  const seen = new Map<readonly number[], Set<string>>();
  const pending: { sequel: readonly number[]; progress: readonly number[] }[] = [];
  const arrives = (node: number, progress: readonly number[]): boolean => {
    if (progress.includes(MISFIT)) return false;
    pending.push({ sequel: lettering.sequel(node), progress });
    return progress.every((matched, k) => isSettled(matched, k, node));
  };

  if (
    arrives(
      visits.at(-1)!.node,
      visits.reduce(
        through,
        agents.map(() => UNTOUCHED),
      ),
    )
  )
    return true;
  for (let place = pending.pop(); place; place = pending.pop()) {
    const { sequel, progress } = place;
    const [known, key] = [seen.get(sequel) ?? new Set<string>(), progress.join()];
    if (known.has(key)) continue;

    seen.set(sequel, known.add(key));
    const height = pending.length;
    for (const node of sequel) {
      const after = through(progress, { node, done: NOTHING_DONE });
      if (arrives(node, after)) return true;

      // A node that gets somebody on is tried first.
      if (after === progress && pending.length > height + 1)
        [pending[pending.length - 2], pending[pending.length - 1]] = [pending.at(-1)!, pending.at(-2)!];
    }
  }
  return false;
}

/** A timeout is a sign only as the agent's very next event, since only then is it sure to be waiting. */
function match(word: readonly Letter[], progress: number, letter: Letter, isWhole: boolean): number {
  const matched = Math.max(progress, 0);
  const expected = word[matched];
  if (letter === expected) return matched + 1;
  if (expected === undefined) {
    if (letter.kind === "receive") return SETTLED;
    return letter.kind === "send" || (letter.kind === "timeout" && progress === UNTOUCHED) ? MISFIT : matched;
  }
  if (expected.kind === "timeout") return leadsUpTo(letter, expected) ? matched : MISFIT;
  return isSignal(letter) || (isWhole && letter.kind === "do") ? MISFIT : matched;
}

/** The signs with which the first visit begins, of agents who have not been heard. */
export function openingSigns({ visits }: Prospect, heard: Heard, lettering: Lettering): Letter[] {
  return lettering.agents.flatMap((agent) => {
    const word = heard.has(agent) ? [] : remainder(visits[0]!, agent, lettering);
    const sign = word[0]?.kind === "timeout" ? word[0] : word.find(isSignal);
    return sign && sign.kind !== "receive" ? sign : [];
  });
}

/** Whether the last of an agent's next signs may belong to a copy of a node whose last copy others have yet to finish. */
export function overtakes({ visits }: Prospect, signs: readonly Letter[], lettering: Lettering): boolean {
  const sends = signs.filter(isSignal);
  const { agent } = signs[0]!;
  if (sends.length === 0 || (sends.length === 1 && visits.every(({ done }) => done.length === 0)))
    return false;

  const pending = [{ visit: visits[0]!, step: 0, matched: 0, open: new Array<number>() }];
  const seen = new Set<string>();
  for (const { visit, step, matched, open } of pending) {
    const own = remainder(visit, agent, lettering)
      .filter(isSignal)
      .slice(0, sends.length - matched);
    const key = `${visitKey(visit)} ${step} ${matched} ${open.join()}`;
    if (seen.has(key) || own.some((letter, k) => letter !== sends[matched + k])) continue;

    seen.add(key);
    if (own.length > 0 && open.includes(visit.node)) return true;
    if (matched + own.length === sends.length) continue;

    const isShared =
      lettering.word(visit.node, agent).some(isSignal) &&
      lettering.agents.some((other) => other !== agent && remainder(visit, other, lettering).length > 0);
    const state = {
      step: Math.min(step + 1, visits.length),
      matched: matched + own.length,
      open: isShared ? [...open, visit.node] : open,
    };
    const next =
      step + 1 < visits.length
        ? [visits[step + 1]!]
        : lettering.sequel(visit.node).map((node) => ({ node, done: [] }));
    for (const later of next) pending.push({ ...state, visit: later });
  }
  return false;
}
