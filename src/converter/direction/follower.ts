// The sequencer of a converter that follows by itself: a state for each decision.
import {
  allOf,
  compare,
  read,
  type Component,
  type Expression,
  type State,
  type Transition,
} from "../../machine/machine.js";
import { NONE } from "../../machine/types.js";
import { isMessage } from "../../scenario/scenario.js";
import { citation } from "../../text/source.js";
import { HALTED, type Chooser } from "../chooser.js";
import { timerName } from "../timers.js";
import { areRivals, timeoutOf, type Decision, type Rule, type Sign } from "./decisions.js";
import type { Following } from "./direction.js";
import type { LookAheads } from "./look-ahead.js";
import { Race } from "./races.js";

type Deciding<Kind> = Decision & { readonly kind: Kind };

const LOST: State = {
  kind: "wait",
  name: "lost",
  note: "the signals that have come fit no path",
  failed: true,
  transitions: [],
};

/** The state of a decision has the decision's position. Further ones follow those. */
export class Follower {
  readonly component: Component;

  private readonly further: State[] = [];
  private readonly variants = new Map<number, number[]>();

  constructor(
    private readonly following: Following,
    private readonly lookAheads: LookAheads,
    private readonly chooser: Chooser,
  ) {
    const states = following.decisions.map((decision, position) => this.stateOf(decision, position));
    const note = "Follows the path by the agents' signals, and puts each node on the agendas of its agents.";
    this.component = { name: "path", note, states: states.concat(this.further) };
  }

  /** That it is at one of these decisions. */
  deciding(positions: readonly number[]): Expression {
    const states = positions.flatMap((position) => [position, ...(this.variants.get(position) ?? [])]);
    return { kind: "in", component: this.component, states };
  }

  private stateOf(decision: Decision, position: number): State {
    switch (decision.kind) {
      case "enter": {
        const { part, begins, next } = decision;
        const what = part.isWhole ? `${part.name}, once no agent is left in it` : `the ${part.name}`;
        const { agendas, wiring } = this.lookAheads;
        const exit = agendas.entering(part, begins);
        const transitions = [
          { ...(wiring.governor?.entering(position, part.name, exit) ?? exit), target: next },
        ];
        return {
          kind: "wait",
          name: `enter ${part.name}`,
          note: this.noteOn(part.nodes[0]!, `enter ${what}`),
          transitions,
        };
      }
      case "listen":
        return this.listening(decision);
      case "choose":
        return this.choosing(decision, position);
      case "end": {
        const after = this.nameOf(decision.after!);
        const strays = Array.from(this.lookAheads.places.keys(), (agent) => this.spoke(agent, 0));
        const transitions = strays.map((guard) => ({ guard, actions: [], target: this.positionOf(LOST) }));
        return {
          kind: "wait",
          name: `after ${after}`,
          note: this.noteOn(decision.after!, `nothing follows ${after}`),
          transitions,
        };
      }
    }
  }

  private listening(decision: Deciding<"listen">): State {
    const { after, rules, chosen, expected } = decision;
    const transitions = this.byRules(rules, new Race(decision, this.following, this.lookAheads));
    const awaited = rules.filter(({ node }) => chosen === undefined || node === chosen);
    const guard = this.hopeless(awaited, expected);
    if (guard) {
      const failure =
        chosen === undefined
          ? { actions: [], target: this.positionOf(LOST) }
          : this.chooser.halting(after!, this.positionOf(HALTED));
      transitions.push({ guard, ...failure });
    }

    const name = chosen === undefined ? `after ${this.nameOf(after!)}` : `await ${this.nameOf(chosen)}`;
    return {
      kind: "wait",
      name,
      note: this.noteOn(chosen ?? after!, `wait for ${this.describe(rules)}`),
      transitions,
    };
  }

  /** Each usual answer has a state of its own. */
  private choosing(decision: Deciding<"choose">, position: number): State {
    const { after, awaited, options, usual = NONE, rules } = decision;
    const race = new Race(decision, this.following, this.lookAheads);
    const name = this.nameOf(after!);
    const guard = allOf(this.caughtUp([...awaited, ...race.timed]));
    const expiries = this.byRules(rules.filter(timeoutOf), race);
    const halted = this.positionOf(HALTED);
    const { governor } = this.lookAheads.wiring;
    const targets =
      governor?.choosing(position, after!, options, (state) => this.positionOf(state)) ?? options;
    const cases = new Map(
      Array.from(targets, ([node, target]) => [node, { actions: race.leaving(options.get(node)!), target }]),
    );
    const asking = (answer: number, suffix: string, first: readonly Transition[]): State => ({
      ...this.chooser.asking(after!, answer, targets, halted),
      cases,
      ...(guard && { guard }),
      first,
      name: `after ${name}${suffix}`,
      note: this.noteOn(
        after!,
        `choose what follows ${name}${answer === NONE ? "" : `, as a rule ${this.nameOf(answer)}`}`,
      ),
    });

    const signalled = rules.filter((rule) => !timeoutOf(rule));
    const variants = new Map(
      Array.from(new Set(signalled.map(({ node }) => node)), (node) => [
        node,
        this.positionOf(asking(node, ` for ${this.nameOf(node)}`, expiries)),
      ]),
    );
    this.variants.set(position, [...variants.values()]);
    return asking(usual, "", [...expiries, ...this.byRules(signalled, race, variants)]);
  }

  /** With `variants`, a rule only makes its node the usual answer. */
  private byRules(rules: readonly Rule[], race: Race, variants?: ReadonlyMap<number, number>): Transition[] {
    const ordered = rules.toSorted(
      (a, b) => Number(!timeoutOf(a)) - Number(!timeoutOf(b)) || b.signs.length - a.signs.length,
    );
    return ordered.map((rule) => {
      const timeout = timeoutOf(rule);
      const beaten = rules.flatMap((other) =>
        areRivals(rule, other) ? allOf([...this.waiting(other.signs), this.older(other, rule)])! : [],
      );
      const obstacles = [
        ...beaten,
        ...rule.unless.map((sign) => allOf(this.waiting([sign]))!),
        ...(timeout ? race.forestallers(timeout) : []),
      ];
      return {
        guard: allOf([
          ...this.caughtUp([...rule.signs.map(({ agent }) => agent), ...race.timed]),
          ...this.waiting(rule.signs),
          ...obstacles.map((operand): Expression => ({ kind: "not", operand })),
        ]),
        trigger: timeout && { kind: "timeout", at: read(race.deadlineOf(timeout)) },
        actions: variants ? [] : race.leaving(rule.next, rule),
        target: variants?.get(rule.node) ?? rule.next,
      };
    });
  }

  private caughtUp(agents: readonly string[]): Expression[] {
    return Array.from(new Set(agents), (agent) => this.lookAheads.agendas.caughtUp(agent));
  }

  private waiting(signs: readonly Sign[], operator: "==" | "!=" = "=="): Expression[] {
    const { lookAheads } = this;
    return signs.flatMap((sign) =>
      sign.event.kind === "send"
        ? lookAheads.places.get(sign.agent)!.holds(lookAheads.portOf(sign), operator, sign.behind)
        : [],
    );
  }

  /** Of the signals that the rules do not share, the last to come was the other's. This orders all rules. */
  private older(one: Rule, other: Rule): Expression {
    const ages = ({ signs }: Rule, apart: Rule): Expression[] =>
      signs.flatMap(({ agent }) =>
        apart.signs.some((sign) => sign.agent === agent) ? [] : read(this.lookAheads.ages.get(agent)!),
      );
    return anyOf(
      ages(other, one).map((last) => allOf(ages(one, other).map((age) => compare(age, ">", last)))!),
    );
  }

  /** That every rule waits for a signal in whose place another has come. Undefined where that cannot be. */
  private hopeless(rules: readonly Rule[], expected: readonly Sign[]): Expression | undefined {
    const { agendas, places } = this.lookAheads;
    const signals = rules.map(({ signs }) =>
      signs.filter(({ agent, event }) => event.kind === "send" && places.get(agent)!.isVaried),
    );
    if (signals.some(({ length }) => length === 0)) return undefined;

    const [first] = signals[0]!;
    if (rules.every(({ signs }) => signs.length === 1 && signs[0]!.agent === first!.agent)) {
      const isCovered =
        rules.length === expected.length && places.get(first!.agent)!.ports.length === rules.length;
      return isCovered ? undefined : this.spoke(first!.agent, first!.behind);
    }
    return allOf(
      signals.map((signs) =>
        anyOf(signs.map((sign) => allOf([agendas.caughtUp(sign.agent), ...this.waiting([sign], "!=")])!)),
      ),
    );
  }

  private spoke(agent: string, behind: number): Expression {
    const { agendas, places } = this.lookAheads;
    return allOf([agendas.caughtUp(agent), places.get(agent)!.filled(behind)])!;
  }

  private describe(rules: readonly Rule[]): string {
    const text = ({ agent, event }: Sign): string =>
      isMessage(event) ? `${event.signal} from ${agent}` : `the timer ${timerName(agent, event)}`;
    return rules
      .map(({ signs, node }) => `${signs.map(text).join(" and ")} (${this.nameOf(node)})`)
      .join(", or ");
  }

  private positionOf(state: State): number {
    if (!this.further.includes(state)) this.further.push(state);
    return this.following.decisions.length + this.further.indexOf(state);
  }

  private nameOf(node: number): string {
    return this.lookAheads.wiring.nodeNames.members[node]!;
  }

  private noteOn(node: number, text: string): string {
    return `${citation(this.lookAheads.wiring.plan.scenario.nodes[node]!.span)}: ${text}`;
  }
}

function anyOf(operands: readonly Expression[]): Expression {
  return operands.length === 1 ? operands[0]! : { kind: "any", operands };
}
