// For each event, what a controller demands before it grants it, and how it then follows.
import { ALWAYS, type Condition, type Quantity } from "../../../rules/expression.js";
import { columnOf, type Table } from "../../tables/table.js";
import { LOOK_AHEAD, type Cause } from "../controlled-run.js";
import { isNews } from "../semantics.js";
import type { Supervisor } from "../supervisor.js";
import type { Edge } from "../system.js";
import { choice, Folding, junction } from "./folding.js";
import type { Memory } from "./memory.js";
import { Tallies } from "./tallies.js";

/** All of it is folded, and reads the state before the event. */
export interface Treatment {
  readonly demands: readonly { readonly holds: Condition; readonly cause: Cause }[];
  readonly assignments: readonly Update[];
}

interface Update {
  readonly variable: number;
  /** It leaves the variable alone if its part refuses the event. */
  readonly value: Quantity;
  /** Simpler, and right only if its part does not. */
  readonly ifGranted: Quantity;
}

interface Reaction {
  readonly holds: Condition;
  readonly updates: readonly Update[];
}

export function treatmentsOf(supervisor: Supervisor, memory: Memory, folding: Folding): Treatment[] {
  const { semantics } = supervisor;
  const lookAhead = lookAheadOf(supervisor, memory, folding);
  const tallies = new Tallies();

  return semantics.system.events.map((_, event) => {
    const reactions = semantics.partsOf(event).map((part) => ({
      cause: part.origin,
      ...(part.kind === "edges"
        ? ofEdges(part.edges.get(event)!, folding)
        : ofTable(part.table, part.variable, event, memory, folding)),
    }));

    const values = reactions.flatMap(({ updates }) =>
      updates.map((one) => [one.variable, one.ifGranted] as const),
    );
    const afterwards = new Folding(memory.ranges, new Map(values), (comparison, folding) =>
      tallies.after(comparison, folding),
    );
    const invariants = semantics.invariantsOf(event).map(({ origin, condition }) => ({
      cause: origin,
      holds: afterwards.condition(folding.condition(condition)),
    }));

    const { holds, updates } = lookAhead(event);
    const forecast = { cause: LOOK_AHEAD, holds: isNews(semantics.system, event) ? ALWAYS : holds } as const;
    return {
      demands: [...reactions, ...invariants, forecast].filter((demand) => demand.holds !== ALWAYS),
      assignments: [...reactions.flatMap((reaction) => reaction.updates), ...updates].filter(
        ({ variable, value }) => memory.variables.has(variable) && !isVariable(value, variable),
      ),
    };
  });
}

function lookAheadOf(supervisor: Supervisor, memory: Memory, folding: Folding): (event: number) => Reaction {
  if (supervisor.method === "symbolic")
    return (event) => ({ holds: folding.condition(supervisor.guards[event]!), updates: [] });

  const { table } = supervisor;
  const variable = memory.keep({ name: "look ahead", low: 0, high: table.states - 1, initial: 0 }, true);
  return (event) => ofTable(table, variable, event, memory, folding);
}

function ofTable(table: Table, variable: number, event: number, memory: Memory, folding: Folding): Reaction {
  const { moves, refuses } = columnOf(table, event);
  const cell = memory.cell(table, variable, event);
  const refusal = { kind: "number", value: table.states } as const;
  const holds = refuses
    ? folding.condition({ kind: "compare", left: cell, relation: "!=", right: refusal })
    : ALWAYS;

  const value = choice(holds, cell, { kind: "variable", variable });
  return { holds, updates: moves ? [{ variable, value, ifGranted: cell }] : [] };
}

function ofEdges(edges: readonly Edge[], folding: Folding): Reaction {
  const guards = edges.map(({ guard }) => folding.condition(guard));
  const assigned = new Set(edges.flatMap(({ updates }) => updates.map(({ variable }) => variable)));

  const updates = [...assigned].map((variable): Update => {
    const same = folding.quantity({ kind: "variable", variable });
    const options = edges.map((edge, k) => {
      const value = edge.updates.find((update) => update.variable === variable)?.value;
      const folded = value ? folding.quantity(value) : same;
      return { guard: guards[k]!, value: isVariable(folded, variable) ? same : folded };
    });
    return {
      variable,
      value: firstOf([...options, { guard: ALWAYS, value: same }]),
      ifGranted: firstOf(options),
    };
  });
  return { holds: junction("any", guards), updates };
}

const LONGEST_CHAIN = 32;

/** The value of the first option whose guard holds, or else of the last. Many are halved, to keep the depth small. */
function firstOf(options: readonly { readonly guard: Condition; readonly value: Quantity }[]): Quantity {
  if (options.length === 1) return options[0]!.value;

  const first = options.slice(0, options.length > LONGEST_CHAIN ? options.length >> 1 : 1);
  const guards = first.map(({ guard }) => guard);
  return choice(junction("any", guards), firstOf(first), firstOf(options.slice(first.length)));
}

function isVariable(quantity: Quantity, variable: number): boolean {
  return quantity.kind === "variable" && quantity.variable === variable;
}
