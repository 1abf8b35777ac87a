// Turns the rules of a `.ctl` file into a system of variables and parts.
import { ALWAYS, type Condition } from "../../../rules/expression.js";
import { junction, variableIs } from "../../../rules/folding.js";
import type { Constraint, Plant, Role, Rules } from "../../../rules/rules.js";
import { enforce, type Watch } from "../../../text/limits.js";
import { lineOf } from "../../../text/source.js";
import { componentsOf } from "../../components.js";
import { avoidingTable, markedTable, plantTable } from "../../plant-table.js";
import { withinSizeLimit } from "../../size-limit.js";
import type { Table } from "../../tables/table.js";
import type { Origin, Part, Statement, StateVariable, System } from "../system.js";
import { deadlineEdges, waitingEdges } from "./counters.js";

interface Owner {
  readonly role: Role;
  readonly origin: Origin;
}

/** Plants and requirements each keep the order of the file, so that a refusal names the first rule that applies. */
export function systemOf(rules: Rules, watch: Watch): System {
  const assembly = new Assembly(rules, watch);
  for (const plant of rules.plants) {
    const origin = { title: `the plant '${plant.name.text}'`, span: plant.name.span };
    assembly.add({ kind: "pattern", role: "plant", origin, ...plant });
  }
  for (const constraint of rules.constraints) assembly.add(constraint);
  assembly.addFormulas();

  const { name, span, events, tick, invariants } = rules;
  const { variables, markings } = assembly;
  const rank = ({ role }: Part): number => Number(role === "requirement");
  const parts = assembly.parts.toSorted(
    (a, b) => rank(a) - rank(b) || a.origin.span.start - b.origin.span.start,
  );
  return { name, span, events, tick, variables, parts, markings, invariants };
}

class Assembly {
  readonly variables: StateVariable[];
  readonly markings: Statement[];
  readonly parts: Part[] = [];

  private readonly events: ReadonlyMap<string, number>;
  private readonly namesakes = new Map<string, number>();

  constructor(
    private readonly rules: Rules,
    private readonly watch: Watch,
  ) {
    this.variables = [...rules.variables];
    this.markings = [...rules.markings];
    this.events = new Map(rules.events.map(({ name }, event) => [name, event]));
  }

  add(constraint: Constraint): void {
    const { events, watch } = this;
    const { span, title } = constraint.origin;
    enforce(watch);

    switch (constraint.kind) {
      case "edges":
        this.parts.push(constraint);
        return;
      case "delay":
        return this.addDelay(constraint);
      case "pattern":
        return withinSizeLimit(span, title, () => this.addPattern(constraint));
      case "never": {
        const table = withinSizeLimit(span, title, () => avoidingTable(constraint, events, watch));
        this.addTable(constraint, this.nameFor("never", constraint), table);
      }
    }
  }

  addFormulas(): void {
    const origins = new Map(
      this.rules.requirements.map((rule) => [
        rule,
        { title: `the rule${rule.instance ?? ""}`, span: rule.span },
      ]),
    );
    for (const { table, requirement } of componentsOf({ ...this.rules, plants: [] }, this.watch)) {
      const owner: Owner = { role: "requirement", origin: origins.get(requirement!)! };
      this.addTable(owner, this.nameFor("rule", owner), table);
    }
  }

  private addPattern(order: Owner & Plant): void {
    const { name, pattern, isMarked, origin } = order;
    if (!isMarked) {
      this.addTable(order, name.text, plantTable(pattern, this.events, this.watch));
      return;
    }

    const { table, complete } = markedTable(pattern, this.events, this.watch);
    this.markings.push({ origin, condition: isAmong(this.addTable(order, name.text, table), complete) });
  }

  private addTable({ role, origin }: Owner, name: string, table: Table): number {
    const variable = this.addVariable(name, table.states - 1);
    this.parts.push({ kind: "table", role, origin, variable, table });
    return variable;
  }

  private addDelay(delay: Constraint & { readonly kind: "delay" }): void {
    const { role, origin, least, most } = delay;
    const tick = this.rules.tick!;
    if (least > 0) {
      const variable = this.addVariable(this.nameFor("wait", delay), least, "the number of ticks to wait");
      this.parts.push({ kind: "edges", role, origin, edges: waitingEdges(delay, tick, variable) });
    }
    if (most !== undefined) {
      const variable = this.addVariable(
        this.nameFor("deadline", delay),
        most + 1,
        "the number of ticks until it is too late",
      );
      this.parts.push({ kind: "edges", role, origin, edges: deadlineEdges(delay, most, tick, variable) });
    }
  }

  private addVariable(name: string, high: number, title?: string): number {
    return this.variables.push({ name, title, low: 0, high, initial: 0 }) - 1;
  }

  /** `rule.12` for line 12, then `rule.12.2`. No name of the user's has a digit after a dot. */
  private nameFor(kind: string, { origin }: Owner): string {
    const name = `${kind}.${lineOf(origin.span)}`;
    const count = (this.namesakes.get(name) ?? 0) + 1;
    this.namesakes.set(name, count);
    return count === 1 ? name : `${name}.${count}`;
  }
}

function isAmong(variable: number, chosen: readonly boolean[]): Condition {
  if (!chosen.includes(false)) return ALWAYS;
  return junction(
    "any",
    chosen.flatMap((isChosen, row) => (isChosen ? variableIs(variable, "=", row) : [])),
  );
}
