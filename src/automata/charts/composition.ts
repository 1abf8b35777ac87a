// Joins a chart's observer to a network, without adding to or taking from the runs of that network.
//
// A step that carries messages of the chart sets their bits in a variable. While any bit is set the model waits, and
// the observer takes them in over an urgent channel. As a process of its own, it keeps its clocks out of the zones
// wherever it will reset them before it reads them.
import type { Span } from "../../text/source.js";
import { binary, branch, not } from "../elaboration/folding.js";
import { constant, LARGEST_INTEGER, type Expression, type Statement } from "../expression.js";
import {
  ALWAYS,
  ZERO_CLOCK,
  type Condition,
  type Edge,
  type Location,
  type Network,
  type Process,
} from "../model.js";
import { positionsOf } from "../nodes.js";
import { failUnsupported, type Chart, type Message, type Region } from "./chart.js";
import type { Observer, Reaction } from "./observer.js";

const MOST_MESSAGES = 30;
const MOST_ALTERNATIVES = 4096;
/** The bit that is set while the observer is in a committed location. */
const BUSY = 2 ** MOST_MESSAGES;

/** The observer is the last process, and its first locations are its states. */
export function compose(network: Network, chart: Chart, observer: Observer): Network {
  const { span } = chart.name;
  if (network.beforeUpdate ?? network.afterUpdate)
    failUnsupported(span, "charts are not supported for a model with 'before_update' or 'after_update'");
  if (chart.messages.length > MOST_MESSAGES)
    failUnsupported(span, `a chart has at most ${MOST_MESSAGES} different messages`);
  return new Composition(network, chart).with(observer);
}

class Composition {
  private readonly span: Span;
  /** Variables, with a bit for each message: those that are not taken in yet, and those of the present sender. */
  private readonly heard: number;
  private readonly sent: number;
  /** For each region whose condition its own message could disturb, a variable for its value before the step. */
  private readonly samples = new Map<Region, number>();

  constructor(
    private readonly network: Network,
    private readonly chart: Chart,
  ) {
    this.span = chart.name.span;
    this.heard = network.variables.length;
    this.sent = this.heard + 1;
    for (const region of chart.regions)
      if (this.isDisturbed(region)) this.samples.set(region, this.sent + 1 + this.samples.size);
  }

  with(observer: Observer): Network {
    const { network, chart } = this;
    const added = Array.from({ length: 2 + this.samples.size }, (_, k) => ({
      name: `#${k}`,
      low: 0,
      high: LARGEST_INTEGER,
      initial: 0,
    }));
    return {
      ...network,
      variables: [...network.variables, ...added],
      clocks: chart.clocks.map((name, k) => (k < network.clocks.length ? name : `#${name}`)),
      channels: [...network.channels, { name: "#", base: "#", indices: [], broadcast: true, urgent: true }],
      processes: [...network.processes.map((one, k) => this.watched(one, k)), this.processOf(observer)],
      afterUpdate: [this.set(this.sent, constant(0))],
    };
  }

  private isDisturbed({ message, condition }: Region): boolean {
    if (message === undefined || condition === undefined) return false;

    const { clocks, processes } = this.network;
    const readsModel = [...condition.holds, ...condition.fails].some(
      (alternative) =>
        alternative.discrete.kind !== "constant" ||
        alternative.clocks.some(
          ({ left, right, bound, when }) =>
            when !== undefined ||
            bound.kind !== "constant" ||
            [left, right].some(
              (clock) => typeof clock !== "number" || (clock !== ZERO_CLOCK && clock < clocks.length),
            ),
        ),
    );
    const carried = this.chart.messages[message]!;
    return (
      readsModel &&
      processes.some(({ edges }) => edges.some((edge) => edge.update.length > 0 && mayCarry(edge, carried)))
    );
  }

  private watched(process: Process, index: number): Process {
    // A committed process would otherwise keep the observer from moving.
    const yielding = process.locations.flatMap(({ urgency }, location) =>
      urgency === "committed" ? [this.notice(location, location, "receive", ALWAYS, [])] : [],
    );
    const edges = process.edges.flatMap((edge) =>
      edge.sync?.direction === "receive" ? [this.receiving(edge, index)] : this.leading(edge, index),
    );
    return { ...process, edges: [...edges, ...yielding] };
  }

  private receiving(edge: Edge, process: number): Edge {
    const mask = maskOf(this.chart.messages, (message) => message.to === process && mayCarry(edge, message));
    if (mask === 0) return edge;

    const own = binary("&", variable(this.sent), constant(mask), this.span);
    return {
      ...edge,
      update: [this.set(this.heard, binary("|", variable(this.heard), own, this.span)), ...edge.update],
    };
  }

  private leading(edge: Edge, process: number): Edge[] {
    const { chart, span } = this;
    const sends = (message: Message): boolean => message.from === process && mayCarry(edge, message);
    const slot = edge.sync?.channel ?? 0;
    const marks = [...new Set(chart.messages.filter(sends).map(({ channel }) => channel))].flatMap(
      (channel) => {
        const mask = maskOf(
          chart.messages,
          (message) => message.from === process && message.channel === channel,
        );
        const isIt =
          typeof slot === "number"
            ? constant(1)
            : binary("==", slot.offset, constant(channel - slot.first), span);
        return branch(isIt, [this.set(this.sent, constant(mask))], []);
      },
    );

    const guard = this.both(when(not(variable(this.heard))), edge.guard);
    let edges: Edge[] = [{ ...edge, guard, update: [...marks, ...edge.update] }];
    for (const [{ message, condition }, sample] of this.samples) {
      const carried = chart.messages[message!]!;
      if (!sends(carried)) continue;

      const { holds, fails, span } = condition!;
      if (this.network.channels[carried.channel]!.urgent && holds.some(({ clocks }) => clocks.length > 0))
        failUnsupported(
          span,
          "conditions on the model's clocks at a message on an urgent channel with updates are not supported",
        );
      edges = this.pairs(edges, [...holds, ...fails], (one, side, k) => ({
        ...one,
        guard: this.both(one.guard, side),
        update: [this.set(sample, constant(Number(k < holds.length))), ...one.update],
      }));
    }
    return edges;
  }

  private processOf(observer: Observer): Process {
    const { span } = this;
    const locations: Location[] = [];
    const place = (committed: boolean): number => {
      const urgency = committed ? "committed" : "ordinary";
      return (
        locations.push({ name: `${locations.length}`, urgency, invariant: ALWAYS, rate: constant(0), span }) -
        1
      );
    };
    for (const { atOnce } of observer) place(atOnce.length > 0);

    const edges: Edge[] = [];
    const arrive = (target: number, taken: number): Statement => {
      const rest = binary("&", variable(this.heard), constant(BUSY - 1 - taken), span);
      return this.set(
        this.heard,
        binary("+", rest, constant(locations[target]!.urgency === "committed" ? BUSY : 0), span),
      );
    };
    const updateOf = ({ fired }: Reaction): Statement[] =>
      fired.flatMap((region) => this.chart.regions[region]!.update);
    const react = (source: number, reactions: readonly Reaction[]): void => {
      for (const reaction of reactions) {
        const { target } = reaction;
        const update = [...updateOf(reaction), arrive(target, 0)];
        for (const guard of this.guardsOf(reaction)) edges.push({ source, target, guard, update, span });
      }
    };

    observer.forEach(({ atOnce, onMessage, expected }, source) => {
      react(source, atOnce);

      // The messages of one broadcast are taken in one by one, those that are expected first.
      let earlier = 0;
      for (const message of atOnce.length > 0 ? [] : new Set([...expected, ...onMessage.keys()])) {
        const [bit, reactions] = [2 ** message, onMessage[message]!];
        earlier += bit;
        const guard = when(
          binary("==", binary("&", variable(this.heard), constant(earlier), span), constant(bit), span),
        );
        const enter = (target: number, update: readonly Statement[]): number =>
          edges.push(this.notice(source, target, "send", guard, [...update, arrive(target, bit)]));

        if (reactions.every(({ tests }) => tests.size === 0)) {
          for (const reaction of reactions) enter(reaction.target, updateOf(reaction));
          continue;
        }
        const testing = place(true);
        enter(testing, []);
        react(testing, reactions);
      }
    });
    return { name: "#", locations, initial: 0, edges };
  }

  private guardsOf({ tests }: Reaction): Condition[] {
    let guards = [ALWAYS];
    for (const [index, holds] of tests) {
      const region = this.chart.regions[index]!;
      const sample = this.samples.get(region);
      const sides =
        sample === undefined
          ? region.condition![holds ? "holds" : "fails"]
          : [when(holds ? variable(sample) : not(variable(sample)))];
      guards = this.pairs(guards, sides, (guard, side) => this.both(guard, side));
    }
    return guards;
  }

  private pairs<Item>(
    items: readonly Item[],
    sides: readonly Condition[],
    join: (item: Item, side: Condition, k: number) => Item,
  ): Item[] {
    if (items.length * sides.length > MOST_ALTERNATIVES)
      failUnsupported(
        this.span,
        `the conditions on one message have more than ${MOST_ALTERNATIVES} alternatives`,
      );
    return items.flatMap((item) => sides.map((side, k) => join(item, side, k)));
  }

  private notice(
    source: number,
    target: number,
    direction: "send" | "receive",
    guard: Condition,
    update: readonly Statement[],
  ): Edge {
    return {
      source,
      target,
      guard,
      sync: { channel: this.network.channels.length, direction },
      update,
      span: this.span,
    };
  }

  private both(first: Condition, second: Condition): Condition {
    return {
      discrete: binary("&&", first.discrete, second.discrete, this.span),
      clocks: [...first.clocks, ...second.clocks],
    };
  }

  private set(slot: number, value: Expression): Statement {
    return { kind: "assign", target: { kind: "variable", slot }, value, span: this.span };
  }
}

function variable(slot: number): Expression {
  return { kind: "variable", slot };
}

function when(discrete: Expression): Condition {
  return { discrete, clocks: [] };
}

function mayCarry({ sync }: Edge, { channel }: Message): boolean {
  return sync !== undefined && positionsOf(sync.channel).includes(channel);
}

function maskOf(messages: readonly Message[], belongs: (message: Message) => boolean): number {
  return messages.reduce((mask, message, k) => mask + (belongs(message) ? 2 ** k : 0), 0);
}
