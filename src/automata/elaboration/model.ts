// Elaborates the syntax of a whole model into a flat network, and a goal in the names of that model.
import type { Problem } from "../../text/diagnostics.js";
import type { Span } from "../../text/source.js";
import type { ChartSyntax } from "../charts/chart.js";
import type { Statement } from "../expression.js";
import type { ModelSyntax, Term } from "../language/syntax.js";
import type { Goal, Network, Process } from "../model.js";
import { updateOf } from "./assignments.js";
import { builtIns } from "./built-ins.js";
import { newLocals } from "./context.js";
import { declare, declareName, type Owner } from "./declarations.js";
import { alternativesOf } from "./formulas.js";
import { addProcesses } from "./instances.js";
import { levelsOf, ranked, type Levels } from "./priorities.js";
import { refuse } from "./problems.js";
import type { Scope } from "./scope.js";
import { startContext } from "./terms.js";

export interface Model {
  readonly network: Network;
  /** The names that a query can use: the global ones, and the processes. */
  readonly names: Scope;
  /** The text of each query in the model's own file. */
  readonly queries: readonly Span[];
  /** By name. Each is read when it is asked for, so that an unfinished one spoils no other query. */
  readonly charts?: ReadonlyMap<string, () => ChartSyntax>;
  readonly warnings: readonly Problem[];
}

export function elaborateModel({ declarations, system, queries }: ModelSyntax): Model {
  const global: Owner = {
    ...startContext(builtIns().inner()),
    slots: { variable: [], clock: ["0"], channel: [] },
    prefix: "",
  };
  const { scope, ledger, slots, cost } = global;

  const hooks = new Map<"before_update" | "after_update", Statement[]>();
  let levels: Levels | undefined;
  for (const declaration of declarations) {
    if (declaration.kind === "template" || declaration.kind === "instantiation")
      declareName(declaration.name, global, () => ({
        kind: "template",
        syntax: declaration,
        scope: scope.frozen(),
      }));
    else if ("update" in declaration)
      ledger.attempt(() => {
        if (hooks.has(declaration.kind))
          refuse(declaration.span, `a model has only one '${declaration.kind}'`);
        hooks.set(declaration.kind, updateOf(declaration.update, { ...global, locals: newLocals() }));
      });
    else if (declaration.kind === "priorities")
      ledger.attempt(() => {
        if (levels) refuse(declaration.span, "a model has only one 'chan priority'");
        levels = levelsOf(declaration, global);
      });
    else declare(declaration, global);
  }

  const names = scope.inner();
  const processes: Process[] = [];
  for (const { name, priority } of system)
    ledger.attempt(() => {
      if (names.own(name.text)) refuse(name.span, `'${name.text}' is in the system already`);
      const first = processes.length;
      names.declare(name, addProcesses(name, processes, global));
      if (priority > 0)
        for (let i = first; i < processes.length; i++) processes[i] = { ...processes[i]!, priority };
    });
  ledger.close();

  const network: Network = {
    variables: slots.variable,
    clocks: slots.clock,
    ...ranked(slots.channel, levels),
    processes,
    baseRate: cost.used ? 0 : 1,
    beforeUpdate: hooks.get("before_update"),
    afterUpdate: hooks.get("after_update"),
    remaining: variableNamed("remaining", scope, (slot) => slots.variable[slot]!.meta === true),
    heuristic: variableNamed("heur", scope, () => true),
  };

  const ownCost = cost.used ? undefined : scope.declarationOf("cost");
  if (ownCost)
    ledger.warn(
      ownCost,
      "this 'cost' is an ordinary variable, so time is what is minimised",
      "remove its declaration to minimise cost",
    );
  return { network, names, queries, warnings: [...ledger.warnings.values()] };
}

function variableNamed(name: string, scope: Scope, qualifies: (slot: number) => boolean): number | undefined {
  const meaning = scope.own(name);
  if (meaning?.kind !== "reference" || meaning.store.kind !== "variable" || meaning.type.kind !== "integer")
    return undefined;
  return typeof meaning.slot === "number" && qualifies(meaning.slot) ? meaning.slot : undefined;
}

export interface ReadGoal extends Goal {
  readonly warnings: readonly Problem[];
}

export function elaborateGoal(term: Term, { names }: Model): ReadGoal {
  const context = startContext(names);
  const alternatives = context.ledger.attempt(() => alternativesOf(term, context)) ?? [];
  context.ledger.close();
  return { alternatives, warnings: [...context.ledger.warnings.values()] };
}
