// Compiles a scenario's rules into one automaton over the converter's ports.
import type { Port } from "../../machine/machine.js";
import type { Call, Predicate } from "../../rules/rules.js";
import type { SignalRule } from "../../scenario/glue.js";
import { componentsOf, type Component } from "../../synthesis/components.js";
import { Composition } from "../../synthesis/composition.js";
import { withinSizeLimit } from "../../synthesis/size-limit.js";
import type { Table } from "../../synthesis/tables/table.js";
import { enforce, type Watch } from "../../text/limits.js";
import type { Span } from "../../text/source.js";
import type { Monitor } from "../views/game.js";
import { eventsOfRules, type Events, type RuledEndpoint } from "./signals.js";

/** Undefined without rules. An unknown signal is an input error. */
export function monitorOf(
  rules: readonly SignalRule[],
  endpoints: readonly RuledEndpoint[],
  watch: Watch,
): Monitor | undefined {
  if (rules.length === 0) return undefined;

  const events = eventsOfRules(rules, endpoints);
  const named = new Set(events.flatMap((ports) => [...ports.values()].flat()));
  const watched = endpoints.map(({ port }) => port).filter((port) => named.has(port));
  const components = rules.flatMap((rule, index) => componentsOfRule(rule, events[index]!, watched, watch));
  return new ComposedMonitor(new Composition(components, watched.length), watched, rules[0]!.span, watch);
}

/** A game meets only a small part of the rules' product, so that is built as it is asked for. */
class ComposedMonitor implements Monitor {
  readonly watched: ReadonlySet<Port>;
  private readonly columns: ReadonlyMap<Port, number>;
  private readonly cells = new Map<number, number | Span>();
  private explored = 0;

  constructor(
    private readonly composition: Composition,
    ports: readonly Port[],
    private readonly span: Span,
    private readonly watch: Watch,
  ) {
    this.watched = new Set(ports);
    this.columns = new Map(ports.map((port, column) => [port, column]));
  }

  /** This builds the whole product. */
  get states(): number {
    for (; this.explored < this.composition.states; this.explored++) {
      enforce(this.watch);
      for (const column of this.columns.values()) this.successor(this.explored, column);
    }
    return this.explored;
  }

  after(state: number, port: Port): number | Span {
    const column = this.columns.get(port);
    if (column === undefined) return state;

    const cell = state * this.columns.size + column;
    let next = this.cells.get(cell);
    if (next === undefined) {
      next = this.composition.refuser(state, column)?.requirement!.span ?? this.successor(state, column);
      this.cells.set(cell, next);
    }
    return next;
  }

  private successor(state: number, column: number): number {
    return withinSizeLimit(this.span, "the rules together", () => this.composition.successor(state, column));
  }
}

/**
 * One port may be both `grant` and `Master.grant`, whereas a run of the compiler has one event at each position. So
 * its events are letters, the classes of ports that the rule cannot tell apart, and each signal is a predicate on them.
 */
function componentsOfRule(
  rule: SignalRule,
  events: Events,
  watched: readonly Port[],
  watch: Watch,
): Component[] {
  const letterOf = new Map<Port, string>();
  for (const [name, ports] of events)
    for (const port of ports) letterOf.set(port, `${letterOf.get(port) ?? ""} ${name}`);

  const { span } = rule;
  const letters = [...new Set(letterOf.values())];
  const signals = Array.from(events, ([name, ports]) =>
    anyOf(name, new Set(ports.map((port) => letterOf.get(port)!)), span),
  );
  const components = componentsOf(
    {
      events: letters.map((name) => ({ name, span, controllable: true })),
      plants: [],
      predicates: [...rule.predicates, ...signals],
      requirements: [rule],
    },
    watch,
  );

  const columns = watched.map((port) => letters.indexOf(letterOf.get(port) ?? ""));
  return components.map(({ table }) => ({ table: widened(table, columns), requirement: rule }));
}

function anyOf(text: string, letters: ReadonlySet<string>, span: Span): Predicate {
  const variable = { text: "t", span };
  const operands = Array.from(letters, (letter): Call => ({
    kind: "call",
    name: { text: letter, span },
    terms: [{ variable, offset: 0 }],
  }));
  const body = operands.length === 1 ? operands[0]! : ({ kind: "or", operands } as const);
  return { name: { text, span }, parameters: [variable], body };
}

/** A column of -1 stands for a port that the table does not see. */
function widened({ states, events, next }: Table, columns: readonly number[]): Table {
  const cells = new Int32Array(states * columns.length);
  for (let state = 0, cell = 0; state < states; state++)
    for (const column of columns) cells[cell++] = column < 0 ? state : next[state * events + column]!;
  return { states, events: columns.length, next: cells };
}
