// A supervisor as a machine: it follows each part of the system, and answers one request.
import { NO_PARTS, type Fact, type Machine, type Request } from "../../../machine/machine.js";
import type { Enumeration } from "../../../machine/types.js";
import { variableIs } from "../../../rules/folding.js";
import { baseName, lineOf } from "../../../text/source.js";
import { LOOK_AHEAD, type Cause } from "../controlled-run.js";
import { cited } from "../explanation.js";
import { isPlant } from "../semantics.js";
import type { Supervisor } from "../supervisor.js";
import type { Origin, System } from "../system.js";
import { Folding, junction } from "./folding.js";
import { Memory } from "./memory.js";
import { Translation } from "./translation.js";
import { treatmentsOf } from "./treatments.js";

/** Each costs a function in the generated code. */
const MOST_SHOWN = 20;

export function controllerMachine(supervisor: Supervisor, timeUnit: bigint): Machine {
  const { system } = supervisor.semantics;
  const memory = new Memory(system);
  const folding = new Folding(memory.ranges);
  const treatments = treatmentsOf(supervisor, memory, folding);
  const markings = system.markings.map(({ condition }) => folding.condition(condition));
  const marked = junction("all", markings);

  const translation = new Translation(memory.readings, [
    marked,
    ...treatments.flatMap(({ demands }) => demands.map(({ holds }) => holds)),
    ...treatments.flatMap(({ assignments }) => assignments.map(({ value }) => value)),
  ]);
  const causes = causesOf(system);
  const request: Request = {
    ...requestOf(system, [...causes.keys()]),
    cases: treatments.map(({ demands, assignments }, event) => ({
      isNews: !system.events[event]!.controllable,
      demands: demands.map(({ holds, cause }) => ({
        holds: translation.condition(holds),
        cause: causes.get(cause)!,
        isForecast: cause === LOOK_AHEAD,
      })),
      assignments: assignments.map(({ variable: position, value }) => {
        const variable = memory.variables.get(position)!;
        return { variable, value: translation.quantity(value, variable.type) };
      }),
    })),
  };

  const facts = shownIn(system, memory, translation);
  if (markings.length > 0)
    facts.unshift({
      name: "is marked",
      note: "Whether the state is marked.",
      holds: translation.condition(marked),
    });

  const variables = [...memory.variables.values()];
  const shown = new Set(facts.map((fact) => "shows" in fact && fact.shows));
  const states = variables.flatMap((variable) =>
    variable.type.kind === "enumeration"
      ? Object.assign(variable.type, { isInternal: !shown.has(variable) })
      : [],
  );
  return {
    ...NO_PARTS,
    name: system.name,
    summary: `the controller synthesised from ${baseName(system.span.source)}`,
    timeUnit,
    enumerations: [request.parameter.type, request.causes, ...states],
    requests: [request],
    predicates: translation.predicates,
    tables: memory.tables,
    variables,
    facts,
  };
}

/** The position of each among the request's causes. */
export function causesOf({ parts, invariants }: System): Map<Cause, number> {
  const causes = new Set<Cause>([...parts, ...invariants].map(({ origin }) => origin)).add(LOOK_AHEAD);
  return new Map([...causes].map((cause, position) => [cause, position]));
}

function requestOf(system: System, causes: readonly Cause[]): Omit<Request, "cases"> {
  const uncontrollable = system.events.filter(({ controllable }) => !controllable).map(({ name }) => name);
  const events: Enumeration = {
    kind: "enumeration",
    name: "event",
    note: `The events of the plant. Uncontrollable: ${uncontrollable.join(", ") || "none"}.`,
    members: system.events.map(({ name }) => name),
  };

  const plants = new Set(system.parts.filter(isPlant).map(({ origin }) => origin));
  const danger =
    system.markings.length > 0 ? "break a rule, or leave no marked state within reach" : "break a rule";
  return {
    name: "offer",
    question: "allows",
    note:
      "Offers an event. If it is granted the controller follows it; a refusal changes nothing. " +
      `An uncontrollable event is refused only where the plant cannot do it${system.tick === undefined ? "" : ", or a tick where something was due before it"}.`,
    parameter: { name: "event", type: events },
    causes: {
      kind: "enumeration",
      name: "cause",
      note: "Why an event is refused.",
      members: causes.map(nameOf),
    },
    explanations: causes.map((cause) => {
      if (cause === LOOK_AHEAD) return `what cannot be prevented afterwards could ${danger}`;
      return plants.has(cause) ? `${cited(cause)} cannot do it now` : `it would break ${cited(cause)}`;
    }),
  };
}

/** What has no name of its own goes by its line. */
function nameOf(cause: Cause): string {
  if (cause === LOOK_AHEAD) return "look ahead";

  const title = cause.title.replace(/^the /, "");
  return isNamed(cause) ? title.replaceAll("'", "") : title.replace(/^\S+/, `$& ${lineOf(cause.span)}`);
}

function isNamed({ title }: Origin): boolean {
  return title.includes("'");
}

/** Those of the user's own machines. The row of a table or the counter of a delay is ours. */
function shownIn({ parts }: System, memory: Memory, translation: Translation): Fact[] {
  const edges = parts.flatMap((part) =>
    part.kind === "edges" && isNamed(part.origin) ? [...part.edges.values()].flat() : [],
  );
  const own = new Set(edges.flatMap(({ updates }) => updates.map(({ variable }) => variable)));
  const facts = [...memory.variables]
    .filter(([position]) => own.has(position))
    .map(([position, variable]): Fact => {
      const { name, note } = variable;
      if (!memory.ranges[position]!.isBoolean) return { name, note, shows: variable };
      return {
        name,
        note: `The value of ${name}.`,
        holds: translation.condition(variableIs(position, "!=", 0)),
        isFlag: true,
      };
    });
  return facts.length > MOST_SHOWN ? [] : facts;
}
