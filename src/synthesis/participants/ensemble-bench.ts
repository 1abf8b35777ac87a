// A test bench for all participants together. It answers their hooks along one path, and carries their messages.
import { evenPeriod, idlePeriod, type Bench, type Script, type Step as Row } from "../../machine/bench.js";
import { randomValue, type Random } from "../../machine/random.js";
import { LONGEST_TIME, timerDuration } from "../../machine/time.js";
import type { DataType, Value } from "../../machine/types.js";
import {
  describeEvent,
  endsOf,
  isPassing,
  OUTSIDE,
  UNPAIRED,
  type MscEvent,
  type Passing,
} from "../../scenario/msc.js";
import { fail } from "../../text/diagnostics.js";
import type { Course } from "./course.js";
import type { Role } from "./ensemble.js";
import type { Facade } from "./facade.js";
import { channelOf } from "../../scenario/fifo-order.js";
import type { Deciding } from "./steps.js";

/** An event on the path. */
export interface Occurrence {
  /** The position of its chart in the path, from 0. */
  readonly step: number;
  readonly node: string;
  readonly event: MscEvent;
  readonly carries: DataType | undefined;
  readonly value: Value | undefined;
}

export interface EnsembleBench extends Bench {
  /** The charts that it runs. */
  readonly path: readonly string[];
  /** The rows at which a participant really sends, receives or acts. */
  readonly origins: ReadonlyMap<Row, Occurrence>;
}

const MOST_NAMED = 20;

export function ensembleBench(
  course: Course,
  roles: readonly Role[],
  walk: readonly number[],
  timeUnit: bigint,
  random: Random,
): EnsembleBench {
  const facades = new Map(roles.map(({ facade }) => [facade.agent, facade]));
  const { path, lifelines } = unrolled(course, walk, facades, random);
  const writing = new Writing();
  for (const [agent, facade] of facades) writing.perform(facade, lifelines.get(agent)!);

  const events = [...lifelines.values()].flat().flatMap((step) => ("event" in step ? step.event : []));
  const edges = BigInt(events.filter(({ edge }) => edge).length);
  let duration = 2n * edges * evenPeriod(timeUnit);
  for (const event of events)
    if (event.kind === "set" && event.duration !== undefined)
      duration += timerDuration(event.duration, timeUnit, event.span);
  if (duration > LONGEST_TIME)
    fail(course.hmsc.diagram.span, "a run of this diagram would take more than 36 years");

  const clockPeriod = edges > 0n ? evenPeriod(timeUnit) : idlePeriod(timeUnit, duration);
  const shown = path.slice(0, MOST_NAMED).join(", ") + (path.length > MOST_NAMED ? " and so on" : "");
  return {
    summary: `The participants run together along the path ${shown || "that has no chart"}.`,
    scripts: writing.scripts(),
    clockPeriod,
    patience: duration + 2n * clockPeriod,
    path,
    origins: writing.origins,
  };
}

type Lifeline = (Occurrence | Deciding)[];

function unrolled(
  { hmsc, stretches }: Course,
  walk: readonly number[],
  facades: ReadonlyMap<string, Facade>,
  random: Random,
): { path: string[]; lifelines: Map<string, Lifeline> } {
  const path: string[] = [];
  const lifelines = new Map(Array.from(facades.keys(), (agent): [string, Lifeline] => [agent, []]));
  for (const stretch of walk) {
    const { node = -1, steps, partners } = stretches[stretch]!;
    if (hmsc.nodes[node]?.isJunction === false) path.push(hmsc.nodes[node].name);

    const values: (Value | undefined)[] = [];
    for (const [position, event] of steps.entries()) {
      if (event.kind === "decide") {
        lifelines.get(event.agent)?.push(event);
        continue;
      }

      const performed = facades.get(event.agent)!.performed(event) as MscEvent;
      const carries = isPassing(performed)
        ? facades.get(event.agent)!.gateOf(performed).port.carries
        : undefined;
      const isSent = event.kind === "receive" && partners[position] !== UNPAIRED;
      values[position] = isSent ? values[partners[position]!] : carries && randomValue(carries, random);
      lifelines
        .get(event.agent)!
        .push({ step: path.length - 1, node: path.at(-1)!, event, carries, value: values[position] });
    }
  }
  return { path, lifelines };
}

class Writing {
  readonly origins = new Map<Row, Occurrence>();

  private readonly hooks: Script[] = [];
  /** For each message, the rows that take it from its sender, and those that give it to its receiver. */
  private readonly channels = new Map<string, { party: string; takings: Row[][]; givings: Row[][] }>();

  perform(facade: Facade, lifeline: Lifeline): void {
    const calls: Row[] = [];
    let previous: Row | undefined;
    for (const next of lifeline) {
      if ("event" in next) previous = this.write(facade, next, calls, previous) ?? previous;
      else {
        const { hook, options } = facade.decisions.get(next.decision.key)!;
        const note = `${facade.agent} chooses '${options.members[next.option]}'`;
        calls.push((previous = { kind: "call", note, hook, values: [], answer: next.option }));
      }
    }
    this.hooks.push({ party: facade.agent, steps: calls });
  }

  scripts(): Script[] {
    const carried = Array.from(this.channels.values(), ({ party, takings, givings }) => ({
      party,
      steps: (takings.length > 0 ? takings : givings).flatMap((_, k) => [
        ...(takings[k] ?? []),
        ...(givings[k] ?? []),
      ]),
    }));
    return [...this.hooks, ...carried];
  }

  /** Gives the row at which the event happens, if it has one. */
  private write(
    facade: Facade,
    occurrence: Occurrence,
    calls: Row[],
    previous: Row | undefined,
  ): Row | undefined {
    const event = facade.performed(occurrence.event) as MscEvent;
    const { value } = occurrence;
    const note = describeEvent(event);
    let row: Row;
    if (event.kind === "do") {
      calls.push((row = { kind: "call", note, hook: facade.actions.get(event.name)!, values: [] }));
    } else if (event.kind === "send") {
      const { port, hook } = facade.gateOf(event);
      if (hook)
        calls.push({
          kind: "call",
          note: `${event.agent} asks for the payload of '${event.name}'`,
          hook,
          values: [],
          answer: value,
        });
      this.channelOf(event).takings.push([(row = { kind: "receive", note, port, value })]);
    } else if (event.kind === "receive") {
      // The outside is taken to know when its turn has come.
      const { port, hook } = facade.gateOf(event);
      const waits: Row[] =
        event.peer === OUTSIDE
          ? [{ kind: "wait", note: "wait for its turn", after: previous, delay: 0n }]
          : [];
      this.channelOf(event).givings.push([
        ...waits,
        { kind: "send", note: `'${event.name}' reaches ${event.agent}`, port, value },
      ]);
      calls.push((row = { kind: "call", note, hook: hook!, values: value === undefined ? [] : [value] }));
    } else {
      return undefined;
    }

    if (event === occurrence.event) this.origins.set(row, occurrence);
    return row;
  }

  private channelOf(event: Passing): { takings: Row[][]; givings: Row[][] } {
    const [key, { from, to }] = [channelOf(event), endsOf(event)];
    if (!this.channels.has(key))
      this.channels.set(key, { party: `the channel from ${from} to ${to}`, takings: [], givings: [] });
    return this.channels.get(key)!;
  }
}
