// Writes the instances of one basic chart in Z.120.
import { isPassing, UNPAIRED, type Msc, type MscEvent } from "../../msc.js";
import { lifelinesOf } from "./ordering.js";
import { numeral } from "./outline.js";
import type { Vocabulary } from "./vocabulary.js";
import { append, type Timings } from "./z120-times.js";

export function instanceLines(msc: Msc, vocabulary: Vocabulary, timings: Timings): string[] {
  return new BasicChart(msc, vocabulary, timings).lines();
}

class BasicChart {
  private readonly numbers = new Map<number, number>();
  private readonly labels = new Map<number, string>();
  /** For each event, those that it is said to come before. */
  private readonly orders: number[][];
  private readonly lifelines: Map<string, number[][]>;
  private readonly copies = new Map<MscEvent, number[]>();

  constructor(
    private readonly msc: Msc,
    private readonly vocabulary: Vocabulary,
    private readonly timings: Timings,
  ) {
    const { events, predecessors } = msc;
    this.lifelines = lifelinesOf(msc);
    this.orders = events.map(() => []);
    events.forEach((event, position) => append(this.copies, event, position));

    for (const stretch of [...this.lifelines.values()].flat()) {
      const members = new Set(stretch);
      for (const event of stretch) {
        for (const earlier of predecessors[event]!) {
          if (!members.has(earlier) && events[earlier]!.agent === events[event]!.agent) continue;
          this.orders[earlier]!.push(event);
          this.labelOf(event);
        }
      }
    }
    for (const position of events.keys()) this.timesOf(position);
  }

  lines(): string[] {
    const { agents } = this.vocabulary;
    const stretchLines = (stretch: readonly number[]): string[] => {
      const lines = stretch.flatMap((event) => this.eventLines(event));
      return stretch.length === 1
        ? lines
        : ["concurrent;", ...lines.map((line) => `  ${line}`), "endconcurrent;"];
    };
    const instances = [...agents].flatMap(([agent, word]) => [
      `${word}: instance;`,
      ...(this.lifelines.get(agent) ?? []).flatMap(stretchLines).map((line) => `  ${line}`),
      "endinstance;",
    ]);
    return [...Array.from(agents.values(), (word) => `inst ${word};`), ...instances];
  }

  private eventLines(position: number): string[] {
    const later = this.orders[position]!.map((event) => this.labelOf(event));
    const times = this.timesOf(position);
    return [
      ...(this.labels.has(position) ? [`label ${this.labelOf(position)};`] : []),
      `${this.eventText(position)}${later.length === 0 ? "" : ` before ${later.join(", ")}`};`,
      ...(times.length === 0 ? [] : [`time ${times.join(", ")};`]),
    ];
  }

  private timesOf(position: number): string[] {
    const event = this.msc.events[position]!;
    return (this.timings.ofEvents.get(event) ?? []).map(({ target, intervals }) => {
      if (target === undefined) return intervals;
      const copies = this.copies.get(target)!;
      return `${this.labelOf(copies[this.copies.get(event)!.indexOf(position)] ?? copies[0]!)} ${intervals}`;
    });
  }

  private labelOf(event: number): string {
    if (!this.labels.has(event)) this.labels.set(event, `e${this.labels.size}`);
    return this.labels.get(event)!;
  }

  private eventText(position: number): string {
    const event = this.msc.events[position]!;
    const name = this.vocabulary.labels.get(event.name)!;
    if (isPassing(event)) {
      const partner = this.msc.partners[position]!;
      const number = this.numbers.get(partner) ?? this.numbers.size;
      if (!this.numbers.has(partner)) this.numbers.set(position, number);
      const peer = partner === UNPAIRED ? undefined : this.vocabulary.agents.get(event.peer);
      return event.kind === "send"
        ? `out ${name},${number} to ${peer ?? "lost"}`
        : `in ${name},${number} from ${peer ?? "found"}`;
    }

    switch (event.kind) {
      case "do":
        return `action '${name}'`;
      case "set":
        return `starttimer ${name}${event.duration === undefined ? "" : ` [${numeral(event.duration)}]`}`;
      case "reset":
        return `stoptimer ${name}`;
      case "timeout":
        return `timeout ${name}`;
    }
  }
}
