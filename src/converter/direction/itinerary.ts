// Follows a path through the graph of decisions, to learn what a test bench must do to make the converter take it.
import { timeoutOf, type Decision, type Part, type Rule, type Sign } from "./decisions.js";
import type { Following } from "./direction.js";
import { isSignal, leadsUpTo, type Letter, type Lettering } from "./letters.js";
import { rootOf, type Prospect } from "./prospects.js";
import { pacesOf } from "./timing.js";

/** An event, by its position among all that its agent performs. */
export interface Moment {
  readonly agent: string;
  readonly position: number;
}

export interface Choice {
  readonly decision: Decision & { readonly kind: "choose" };
  readonly answer: number;
}

export interface Progress {
  /** How many of the agent's events the threads are handed. */
  entered: number;
  /** How many it has to perform. Any more than `entered` lead up to a sign. */
  performed: number;
  /** Events that come before a sign, so that the thread gets to them only after the agent. */
  readonly early: Set<number>;
}

export interface Itinerary {
  /** The path, and then any nodes whose first events the converter needs to be sure of its end. */
  readonly nodes: readonly number[];
  readonly agents: ReadonlyMap<string, Progress>;
  readonly choices: readonly Choice[];
  /** Events that have to wait, because they would win a race that the path has them lose. */
  readonly holds: readonly { readonly held: Moment; readonly until: Moment | Choice }[];
  /** How many nodes of the path the converter follows. It leaves it where a signal that it needed earlier goes first. */
  readonly followed: number;
}

export function itineraryOf(following: Following, path: readonly number[]): Itinerary {
  return new Journey(following, path).run();
}

class Journey {
  private readonly lettering: Lettering;
  private readonly names: readonly string[];
  private readonly paces: ReadonlyMap<string, unknown>;
  private readonly nodes: number[] = [];
  /** By agent. */
  private readonly words: Letter[][];
  private readonly progress: Progress[];
  /** For each signal that has been waited for, when. */
  private readonly arrivals: Map<number, number>[];
  /** For each step and agent, how many events come before. */
  private readonly offsets: number[][] = [];
  private readonly turns = new Map<number, number>();
  private readonly choices: Choice[] = [];
  private readonly holds: Itinerary["holds"][number][] = [];
  /** What shows that the last decision has been made. */
  private marks: readonly (Moment | Choice)[] = [];
  /** The first step of which some event has not been entered. */
  private step = 0;

  constructor(
    private readonly following: Following,
    private readonly path: readonly number[],
  ) {
    this.lettering = following.lettering;
    this.names = this.lettering.plan.scenario.agents;
    this.paces = pacesOf(following.decisions);
    this.words = this.names.map(() => []);
    this.progress = this.names.map(() => ({ entered: 0, performed: 0, early: new Set() }));
    this.arrivals = this.names.map(() => new Map<number, number>());
    for (const node of path) this.append(node);
  }

  run(): Itinerary {
    this.passEntered();
    for (let position: number | undefined = 0; position !== undefined && this.step < this.path.length;) {
      position = this.after(this.following.decisions[position]!);
    }

    // Where the converter leaves the path, the agents keep to it, and the run shows that it is stuck.
    const followed = Math.min(this.step, this.path.length);
    this.progress.forEach((progress, agent) => {
      const due = this.offsets[this.path.length]?.[agent] ?? this.words[agent]!.length;
      progress.performed = Math.max(progress.performed, due);
    });

    const { nodes, choices, holds } = this;
    const agents = new Map(this.names.map((name, agent) => [name, this.progress[agent]!]));
    return { nodes, agents, choices, holds, followed };
  }

  private after(decision: Decision): number | undefined {
    const prospect = decision.prospects.find((candidate) => this.isTaken(candidate));
    if (prospect === undefined || decision.kind === "end") return undefined;
    if (decision.kind === "enter") {
      this.enter(decision.part);
      return decision.next;
    }

    const possible = decision.rules.filter(({ signs }) =>
      signs.every((sign) => this.find(sign) !== undefined),
    );
    if (decision.kind === "choose") {
      const choice = { decision, answer: rootOf(prospect) };
      this.choices.push(choice);
      this.decide(
        [choice],
        possible.filter(({ node }) => node !== choice.answer),
      );
      return decision.options.get(choice.answer);
    }

    const rule = this.winner(possible);
    if (rule === undefined) return undefined;
    this.decide(
      rule.signs.map((sign) => this.hear(sign)),
      possible,
    );
    return rule.next;
  }

  /** A rule whose signals have all come goes first, whatever the path says. A timer cannot be hurried. */
  private winner(rules: readonly Rule[]): Rule | undefined {
    const arrival = ({ signs }: Rule): number =>
      Math.max(
        ...signs.map(
          (sign) => this.arrivals[this.names.indexOf(sign.agent)]!.get(this.find(sign)!) ?? Infinity,
        ),
      );
    const come = rules.filter((rule) => arrival(rule) < Infinity).sort((a, b) => arrival(a) - arrival(b));
    const keeping = rules.filter(({ next }) =>
      this.following.decisions[next]!.prospects.some((one) => this.isTaken(one)),
    );
    return come.find(timeoutOf) ?? come[0] ?? keeping.find((rule) => !timeoutOf(rule)) ?? keeping[0];
  }

  private decide(marks: readonly (Moment | Choice)[], rivals: readonly Rule[]): void {
    this.marks = marks;
    for (const sign of rivals.flatMap(({ signs }) => signs)) {
      if (sign.event.kind === "send") this.hold(this.names.indexOf(sign.agent), this.find(sign)!);
    }
  }

  private hold(agent: number, position: number): void {
    if (position < this.progress[agent]!.performed) return;
    for (const until of this.marks) this.holds.push({ held: { agent: this.names[agent]!, position }, until });
  }

  private hear(sign: Sign): Moment {
    const [agent, position] = [this.names.indexOf(sign.agent), this.find(sign)!];
    const progress = this.progress[agent]!;
    for (; progress.performed <= position; progress.performed++) progress.early.add(progress.performed);

    const arrivals = this.arrivals[agent]!;
    if (!arrivals.has(position))
      arrivals.set(
        position,
        this.arrivals.reduce((sum, { size }) => sum + size, 0),
      );
    return { agent: sign.agent, position };
  }

  private enter({ lifelines }: Part): void {
    for (const [name, { length }] of lifelines) {
      const agent = this.names.indexOf(name);
      const progress = this.progress[agent]!;

      while (this.words[agent]!.length < progress.entered + length) this.extend();

      // An agent that started a timer before its thread did would be ahead of it from then on, unless it has a pace.
      if (!this.paces.has(name) && !isSignal(this.words[agent]![progress.entered]!))
        this.hold(agent, progress.entered);
      progress.entered += length;
      progress.performed = Math.max(progress.performed, progress.entered);
    }
    this.passEntered();
  }

  private passEntered(): void {
    const isEntered = (step: number): boolean =>
      this.progress.every(
        ({ entered }, agent) =>
          entered >= this.offsets[step]![agent]! + this.lettering.word(this.nodes[step]!, agent).length,
      );
    while (this.step < this.nodes.length && isEntered(this.step)) this.step++;
  }

  /** The position of the event that gives the sign, if the path has it next. */
  private find({ agent: name, event, behind }: Sign): number | undefined {
    const agent = this.names.indexOf(name);
    const word = this.words[agent]!;
    const wanted = this.lettering.letterOf(agent, event);
    for (let [position, passed] = [this.progress[agent]!.entered, 0]; ; position++) {
      while (position >= word.length && this.lettering.mayCome(this.nodes.at(-1)!, agent, [event.kind]))
        this.extend();

      const letter = word[position];
      if (letter === undefined || letter.kind === "receive") return undefined;
      if (
        (event.kind === "timeout" && !leadsUpTo(letter, wanted)) ||
        (letter.kind === "send" && passed++ === behind)
      )
        return letter === wanted ? position : undefined;
    }
  }

  private isTaken({ visits }: Prospect): boolean {
    let step = this.step;
    const isNext = visits.every(({ node, done }) => {
      for (; this.isPassedOver(step);) step++;
      const offsets = this.offsets[step];
      if (this.nodes[step++] !== node) return false;

      return this.progress.every(({ entered }, agent) => {
        const count = Math.min(
          Math.max(entered - offsets![agent]!, 0),
          this.lettering.word(node, agent).length,
        );
        return count === (done[agent] ?? 0);
      });
    });
    return (
      isNext &&
      this.progress.every(({ entered }, agent) => entered <= (this.offsets[step]?.[agent] ?? Infinity))
    );
  }

  private isPassedOver(step: number): boolean {
    if (step === this.nodes.length) this.extend();
    const node = this.nodes[step];
    return node !== undefined && this.lettering.isEmpty(node) && this.lettering.sequel(node).length > 0;
  }

  /** Each node takes its successors in turn, so that whatever can always still come does come. */
  private extend(): void {
    const last = this.nodes.at(-1)!;
    const [sequel, turn] = [this.lettering.sequel(last), this.turns.get(last) ?? 0];
    this.turns.set(last, turn + 1);
    if (sequel.length > 0) this.append(sequel[turn % sequel.length]!);
  }

  private append(node: number): void {
    this.nodes.push(node);
    this.offsets.push(this.words.map(({ length }) => length));
    this.words.forEach((word, agent) => {
      for (const letter of this.lettering.word(node, agent)) word.push(letter);
    });
  }
}
