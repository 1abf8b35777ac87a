// Turns statements into rules: writes out loops, declares all names, and only then reads what uses them.
import { fail } from "../../text/diagnostics.js";
import { lineOf, type Word } from "../../text/source.js";
import { redeclared } from "../checks/wording.js";
import { ALWAYS, NEVER } from "../expression.js";
import type { Constraint, Rules } from "../rules.js";
import type { Origin } from "../state.js";
import type { Statement } from "../syntax.js";
import { delayOf } from "./delays.js";
import { edgesOf } from "./edges.js";
import { predicateOf, requirementOf } from "./formulas.js";
import { instancesOf, type Instance } from "./loops.js";
import { declareMachine, type Machine } from "./machines.js";
import { patternOf, prohibitionOf } from "./patterns.js";
import { definedValue, eventsOf, nameOf, namesOf, refuseTaken } from "./references.js";
import { instanceOf, Mistake, reject, type Context, type Member, type Scope } from "./scope.js";
import { conditionIn } from "./sorts.js";

const MOST_INDEXED_EVENTS = 10_000;

type Content = Omit<Rules, "name" | "span">;
type Draft = {
  -readonly [Key in keyof Content]: Content[Key] extends readonly (infer Item)[] ? Item[] : Content[Key];
};

/** The rules are whole only if `context` has no problems afterwards. */
export function instantiate(statements: readonly Statement[], context: Context): Content {
  const isPlain = (statement: Statement): boolean =>
    "value" in statement && statement.name.indices.length === 0;
  for (const statement of statements) if (isPlain(statement)) define({ statement, scope: { context } });

  const instances: Instance[] = [];
  for (const instance of instancesOf(statements, { context })) {
    if (instance.scope.index !== undefined || !isPlain(instance.statement)) define(instance);
    instances.push(instance);
  }

  const builder = new Builder();
  for (const instance of instances) context.attempt(instance.statement, () => builder.declare(instance));
  for (const instance of instances) context.attempt(instance.statement, () => builder.read(instance));
  return builder.rules;
}

function define({ statement, scope }: Instance): void {
  if (statement.kind !== "const" && statement.kind !== "let") return;

  const { context } = scope;
  context.attempt(statement, () => {
    const name = nameOf(statement.name, scope);
    const first = context.definitions.get(name.text)?.statement;
    if (first) throw new Mistake(redeclared(name, `a '${first.kind}'`, first.name.span));
    refuseTaken(name, scope);
    context.definitions.set(name.text, { statement, scope });
  });
}

class Builder {
  readonly rules: Draft = {
    events: [],
    tick: undefined,
    variables: [],
    plants: [],
    constraints: [],
    predicates: [],
    requirements: [],
    markings: [],
    invariants: [],
  };

  private readonly machines = new Map<string, Machine>();
  private indexedEvents = 0;

  declare({ statement, scope }: Instance): void {
    const { rules } = this;
    switch (statement.kind) {
      case "controllable":
      case "uncontrollable":
        for (const reference of statement.events)
          for (const name of namesOf(reference, scope))
            this.addEvent(name, statement.kind === "controllable", scope);
        return;
      case "pred":
        scope.context.predicates.add(nameOf(statement.name, scope).text);
        return;
      case "tick":
        if (rules.tick !== undefined)
          reject(
            statement.span,
            `the tick is already declared on line ${lineOf(rules.events[rules.tick]!.span)}`,
            "all delays count one event",
          );
        rules.tick = this.addEvent(nameOf(statement.name, scope), false, scope);
        return;
      case "machine":
      case "pattern":
        return this.addComponent(statement, scope);
      default:
    }
  }

  read({ statement, scope }: Instance): void {
    const { rules } = this;
    const originOf = (title: string): Origin => ({ title: title + instanceOf(scope), span: statement.span });

    switch (statement.kind) {
      case "const":
      case "let": {
        const name = nameOf(statement.name, scope);
        definedValue(scope.context.definitions.get(name.text)!, name);
        break;
      }
      case "pred":
        rules.predicates.push(predicateOf(statement, scope));
        break;
      case "require":
        rules.requirements.push(requirementOf(statement, scope));
        break;
      case "invariant":
        rules.invariants.push({
          origin: originOf("the invariant"),
          condition: conditionIn(statement.condition, scope),
        });
        break;
      case "marked":
        rules.markings.push({
          origin: originOf("the marking"),
          condition: conditionIn(statement.condition, scope),
        });
        break;
      case "machine":
      case "pattern":
        return this.readComponent(statement, scope);
      case "needs":
      case "never":
      case "delay":
        rules.constraints.push(
          this.constraintOf(
            statement,
            originOf(statement.role === "plant" ? "the assumption" : "the rule"),
            scope,
          ),
        );
        break;
      default:
    }
  }

  /** The check of names finds an event that is declared twice. */
  private addEvent({ text, span }: Word, controllable: boolean, { context }: Scope): number {
    if (text.endsWith("]") && ++this.indexedEvents > MOST_INDEXED_EVENTS)
      fail(
        span,
        `more than ${MOST_INDEXED_EVENTS.toLocaleString("en")} events have indices`,
        "make the ranges smaller",
      );

    const event = this.rules.events.push({ name: text, controllable, span }) - 1;
    context.events.set(text, event);
    return event;
  }

  private addComponent(statement: Statement<"machine" | "pattern">, scope: Scope): void {
    const { components } = scope.context;
    const { role } = statement;
    const name = nameOf(statement.name, scope);
    const first = components.get(name.text);
    if (first) throw new Mistake(redeclared(name, `a ${first.role}`, first.name.span));

    const members = new Map<string, Member>();
    components.set(name.text, { name, role, members: statement.kind === "machine" ? members : undefined });
    if (statement.kind === "machine")
      this.machines.set(
        name.text,
        declareMachine(name, statement.body, members, this.rules.variables, scope),
      );
  }

  private readComponent(statement: Statement<"machine" | "pattern">, scope: Scope): void {
    const { rules } = this;
    const { role } = statement;
    const name = nameOf(statement.name, scope);
    const origin = { title: `the ${role} '${name.text}'`, span: name.span };

    if (statement.kind === "machine") {
      const machine = this.machines.get(name.text)!;
      rules.constraints.push({ kind: "edges", role, origin, edges: edgesOf(machine, rules) });
      if (machine.marking) rules.markings.push({ origin, condition: machine.marking });
      return;
    }

    const order = { name, pattern: patternOf(statement.pattern, scope), isMarked: statement.isMarked };
    if (role === "plant") rules.plants.push(order);
    else rules.constraints.push({ kind: "pattern", role, origin, ...order });
  }

  private constraintOf(
    statement: Statement<"needs" | "never" | "delay">,
    origin: Origin,
    scope: Scope,
  ): Constraint {
    const { role } = statement;
    switch (statement.kind) {
      case "never":
        return { kind: "never", role, origin, ...prohibitionOf(statement.pattern, statement.span, scope) };
      case "delay":
        return { kind: "delay", role, origin, ...delayOf(statement, this.rules, scope) };
      case "needs": {
        const events = [...eventsOf(statement.events, scope)];
        const guard = events.length === 0 ? ALWAYS : conditionIn(statement.condition, scope);
        const edges = guard === NEVER ? [] : [{ guard, updates: [] }];
        return { kind: "edges", role, origin, edges: new Map(events.map((event) => [event, edges])) };
      }
    }
  }
}
