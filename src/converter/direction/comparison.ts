// Runs two paths side by side as far as any converter could without knowing which it is on.
//
// It may take every signal that comes, and give whatever both paths have next. This shares nothing with the planner's
// reasoning, so that a refusal rests on the paths themselves.
import type { ChartEvent } from "../../scenario/scenario.js";
import type { Channel } from "../data/channels.js";
import { isSignal, type Letter, type Lettering } from "./letters.js";
import { fits, prospectOf } from "./prospects.js";

export interface Happening {
  readonly letter: Letter;
  readonly event: ChartEvent;
  /** Its position among its agent's. */
  readonly position: number;
  /** The sends that a receive hands on. */
  readonly sources: readonly Happening[];
}

/** By agent. Setting and resetting a timer are left out, since they show to nobody. */
type Run = readonly (readonly Happening[])[];

/** The converter has to do `act` on the first path, and may not, because of `deed` on the second. */
export interface Dilemma {
  readonly act: Happening;
  /** What it would have to do on the second path instead, if anything. */
  readonly instead: Happening | undefined;
  readonly deed: Happening;
}

export class Comparison {
  private readonly runs: readonly [Run, Run];
  /** For each agent, how many events both paths have alike and the converter can get through. */
  private readonly reached: number[];

  constructor(
    private readonly paths: readonly [readonly number[], readonly number[]],
    private readonly lettering: Lettering,
  ) {
    this.runs = [runOf(paths[0], lettering), runOf(paths[1], lettering)];
    this.reached = lettering.agents.map(() => 0);
    const mover = (): number => this.reached.findIndex((_, agent) => this.isCommon(agent));
    for (let agent = mover(); agent >= 0; agent = mover()) this.reached[agent]!++;
  }

  /** The first path shows itself by a signal, or either does by a timeout. `maybe` depends on how the second goes on. */
  get isTold(): "yes" | "no" | "maybe" {
    const verdicts = this.lettering.agents.map((agent) => {
      const [one, other] = [this.audible(0, agent), this.audible(1, agent)];
      if ([...one, ...other].some(({ letter }) => letter.kind === "timeout")) return "yes";

      const [sent, expected] = [one.filter(isSend), other.filter(isSend)];
      const first = sent.findIndex(({ letter }, k) => letter !== expected[k]?.letter);
      if (first >= 0) return first === expected.length && this.isOpen(1, agent) ? "maybe" : "yes";

      const isAlone = this.next(0, agent) !== undefined && this.next(1, agent) === undefined;
      return isAlone && this.lettering.mayCome(this.paths[1].at(-1)!, agent, EVERY_KIND) ? "maybe" : "no";
    });
    return verdicts.includes("yes") ? "yes" : verdicts.includes("maybe") ? "maybe" : "no";
  }

  /** Whether a signal could still come if the first path went on. */
  get mayTellLater(): boolean {
    return this.lettering.agents.some((agent) => this.isOpen(0, agent));
  }

  /** Whatever the converter did next for the first path, an agent on the second could make it wrong. */
  get dilemma(): Dilemma | undefined {
    const dilemmas = this.acts(0).map((act) => {
      const deed = this.lettering.agents.flatMap((agent) => this.spoiler(act, agent) ?? [])[0];
      const others = this.acts(1);
      const instead = others.find(({ letter }) => letter.agent === act.letter.agent) ?? others[0];
      return deed && { act, instead, deed };
    });
    return dilemmas.includes(undefined) ? undefined : dilemmas[0];
  }

  /** The events at which an agent's paths part, by preference where it acts of its own accord on one of them. */
  get partings(): (Happening | undefined)[] {
    const partings = this.lettering.agents.map((agent) => {
      const [one, other] = [this.runs[0][agent]!, this.runs[1][agent]!];
      const position = [...one, undefined].findIndex(
        (happening, k) => happening?.letter !== other[k]?.letter,
      );
      return [one[position], other[position]];
    });
    const weight = (pair: readonly (Happening | undefined)[]): number =>
      pair.reduce(
        (sum, happening) => sum + (happening ? (happening.letter.kind === "receive" ? 2 : 3) : 0),
        0,
      );
    const best = partings.reduce((best, pair) => (weight(pair) > weight(best) ? pair : best));
    return weight(best) > 0 ? best : [this.acts(0)[0], this.acts(1)[0]];
  }

  private next(side: 0 | 1, agent: number): Happening | undefined {
    return this.runs[side][agent]![this.reached[agent]!];
  }

  private isCommon(agent: number): boolean {
    const [one, other] = [this.next(0, agent), this.next(1, agent)];
    if (one === undefined || one.letter !== other?.letter) return false;

    const origin = ({ sources }: Happening): string =>
      sources.map(({ letter, position }) => `${letter.number} ${position}`).join();
    const isData = "signal" in one.event && this.lettering.plan.scenario.data.has(one.event.signal);
    return this.isReady(0, one) && this.isReady(1, other) && (!isData || origin(one) === origin(other));
  }

  private isReady(side: 0 | 1, { sources }: Happening): boolean {
    return sources.every(
      ({ letter: { agent }, position }) => position < this.reached[agent]! + this.audible(side, agent).length,
    );
  }

  /** What the agent goes on to do before it has to be given anything. */
  private audible(side: 0 | 1, agent: number): readonly Happening[] {
    const rest = this.runs[side][agent]!.slice(this.reached[agent]);
    const end = rest.findIndex(({ letter }) => letter.kind === "receive");
    return end < 0 ? rest : rest.slice(0, end);
  }

  private isOpen(side: 0 | 1, agent: number): boolean {
    const isWaiting =
      this.reached[agent]! + this.audible(side, agent).length < this.runs[side][agent]!.length;
    return !isWaiting && this.lettering.mayCome(this.paths[side].at(-1)!, agent, ["send"]);
  }

  /** What the converter could give, or which hook it could call, if it knew that it was on this path. */
  private acts(side: 0 | 1): Happening[] {
    return this.lettering.agents.flatMap((agent) => {
      const act = this.runs[side][agent]!.slice(this.reached[agent]).find((happening) => !isSend(happening));
      return act && act.letter.kind !== "timeout" && this.isReady(side, act) ? act : [];
    });
  }

  /** What the agent does where its second path leaves its first, if no path has both that and the act. */
  private spoiler(act: Happening, agent: number): Happening | undefined {
    const [own, other] = [this.runs[0][agent]!, this.runs[1][agent]!];
    const deed = other.find(({ letter }, position) => letter !== own[position]?.letter);
    if (deed === undefined || deed.letter.kind === "timeout") return undefined;

    const isOwnAct = act.letter.agent === agent && act.position >= deed.position;
    if (isOwnAct && act.letter.kind === "do") return deed;
    if (deed.letter.kind === "receive") return undefined;

    const past = this.pastOf([act, ...own.slice(0, deed.position)]);
    const histories = this.runs[0].map((happenings, k) => happenings.slice(0, past[k]));
    const sent = Math.max(deed.position + 1, this.reached[agent]! + this.audible(1, agent).length);
    histories[agent] = [...other.slice(0, sent), ...(isOwnAct ? [act] : [])];

    const words = histories.map((history) =>
      history.map(({ letter }) => letter).filter((letter) => isSignal(letter) || letter.kind === "do"),
    );
    const heard = new Map([...words.entries()].filter(([, word]) => word.length > 0));
    const { start } = this.lettering.plan.scenario;
    const anyPath = prospectOf([{ node: start, done: [] }], { node: start, before: undefined });
    return fits(anyPath, heard, this.lettering, { isWhole: true }) ? undefined : deed;
  }

  /** For each agent, how many events of the first path have happened once these have. */
  private pastOf(happenings: readonly Happening[]): number[] {
    const past = [...this.reached];
    const pending = [...happenings];
    for (const {
      letter: { agent },
      position,
    } of pending) {
      for (; past[agent]! <= position; past[agent]!++)
        pending.push(...this.runs[0][agent]![past[agent]!]!.sources);
    }
    return past;
  }
}

const EVERY_KIND = ["send", "receive", "do", "timeout"] as const;

function isSend({ letter }: Happening): boolean {
  return letter.kind === "send";
}

function runOf(path: readonly number[], lettering: Lettering): Run {
  const run = lettering.agents.map((): Happening[] => []);
  for (const node of path) {
    const { shares, ahead } = lettering.plan.nodes[node]!;
    const happenings = run.flatMap((earlier, agent) =>
      lettering.word(node, agent).flatMap((letter, k) => {
        if (letter.kind === "set" || letter.kind === "reset") return [];
        const event = lettering.events(node, agent)[k]!;
        const happening = { letter, event, position: earlier.length, sources: new Array<Happening>() };
        earlier.push(happening);
        return happening;
      }),
    );

    const units = new Map<Channel, Happening[]>();
    for (const happening of happenings.toSorted((a, b) => Number(isSend(b)) - Number(isSend(a)))) {
      for (const { channel, count } of shares.get(happening.event) ?? []) {
        const held = units.get(channel) ?? [];
        units.set(channel, held);
        if (isSend(happening)) held.push(...new Array<Happening>(count).fill(happening));
        else if (!ahead.has(channel)) happening.sources.push(...held.splice(0, count));
      }
    }
  }
  return run;
}
