// The SystemC back end: computes the view that the templates of `templates/systemc` show.
import type { Design } from "../../machine/bench.js";
import {
  isIgnorable,
  transitionsOf,
  type Component,
  type Hook,
  type Machine,
  type Port,
  type Request,
} from "../../machine/machine.js";
import { NONE, scalar, zeroOf, type Enumeration, type ValueType } from "../../machine/types.js";
import { factView, fieldName, formatting, harnessView, parsing, scalarType, tableView } from "../c-family.js";
import { awaits, describeHook, describePort, hasNone, outlineOf } from "../outline.js";
import { advanceBody, requestBody } from "../statements.js";
import { render } from "../templates.js";
import { SystemCDialect } from "./dialect.js";

/** A waveform shows delta cycles as femtoseconds, and viewers count about five hours of those. */
const LONGEST_WITH_DELTAS = 3_600_000_000_000n;

export function systemcFiles(design: Design): Record<string, string> {
  const outline = outlineOf(design);
  const view = {
    ...outline,
    ...machineView(design.machine),
    guard: `${outline.stem.replace(/_$/, "").toUpperCase()}_HPP_INCLUDED`,
    showsDeltas: design.bench.patience < LONGEST_WITH_DELTAS,
    harness: harnessView(design),
  };
  return {
    [`${outline.stem}.h`]: render("systemc/header", view),
    [`${outline.stem}.cpp`]: render("systemc/source", view),
    "bench.cpp": render("systemc/bench", view),
    Makefile: render("systemc/Makefile", view),
    "README.md": render("systemc/README", view),
  };
}

function machineView(machine: Machine): object {
  const sc = new SystemCDialect(machine);
  return {
    module: sc.module,
    enumerations: machine.enumerations.map((enumeration) => enumerationView(enumeration, machine, sc)),
    inputs: machine.inputs.map((port) => portView("in", port, sc)),
    outputs: machine.outputs.map((port) => portView("out", port, sc)),
    hooks: machine.hooks.map((hook) => hookView(hook, sc)),
    requests: machine.requests.map((request) => requestView(request, sc)),
    tables: machine.tables.map((table) => tableView(table, sc)),
    variables: machine.variables.map((variable) => ({
      name: sc.place(variable),
      note: variable.note,
      type: sc.type(variable.type),
      zero: sc.literal(variable.type, zeroOf(variable.type)),
    })),
    queues: machine.queues.map((queue) => ({
      name: sc.place(queue),
      note: queue.note,
      type: queue.type ? `Queue<${sc.type(queue.type)}, ${queue.depth}>` : "unsigned",
      length: queue.type ? sc.length(queue) : sc.place(queue),
    })),
    stores: machine.queues.some(({ type }) => type !== undefined),
    components: machine.components.map((component) => componentView(component, sc)),
    facts: machine.facts.map((fact) => factView(fact, sc)),
  };
}

function enumerationView(enumeration: Enumeration, machine: Machine, sc: SystemCDialect): object {
  return {
    name: sc.type(enumeration),
    note: enumeration.note,
    none: hasNone(enumeration, machine) && sc.enumerator(enumeration, NONE),
    members: enumeration.members.map((note, position) => ({
      name: sc.enumerator(enumeration, position),
      note,
    })),
  };
}

function portView(direction: "in" | "out", port: Port, sc: SystemCDialect): object {
  const name = sc.port(direction, port);
  return {
    name,
    note: describePort(port),
    type: scalarType(port.carries ?? "bool", "std::"),
    parsed: parsing(port),
    formatted: formatting(port.carries ? [{ type: scalar(port.carries), code: `rig->${name}.value` }] : []),
  };
}

function hookView(hook: Hook, sc: SystemCDialect): object {
  const names = hook.parameters.map(fieldName);
  const outside = (type: ValueType): string =>
    type.kind === "scalar" || type.kind === "time" ? sc.type(type) : `${sc.module}::${sc.type(type)}`;
  return {
    name: sc.hook(hook),
    note: describeHook(hook),
    needed: hook.answer?.needed,
    ignorable: isIgnorable(hook),
    result: hook.answer ? sc.type(hook.answer.type) : "void",
    parameters: hook.parameters.map(({ type }, k) => `${sc.type(type)} ${names[k]}`).join(", "),
    outsideParameters: hook.parameters.map(({ type }, k) => `${outside(type)} ${names[k]}`).join(", "),
    arguments: names.join(", "),
    asking: hook.answer && { name: sc.helper("ask", hook), fallback: names[hook.answer.fallback] },
    formatted: formatting(hook.parameters.map(({ type }, k) => ({ type, code: names[k]! }))),
  };
}

function requestView(request: Request, sc: SystemCDialect): object {
  const { name, parameter } = request;
  return {
    name: sc.word(name),
    question: sc.word(request.question),
    input: sc.word(`in ${name}`),
    output: sc.word(`out ${name} granted`),
    thread: sc.word(`answer ${name}`),
    note: request.note,
    type: sc.type(parameter.type),
    parameter: fieldName(parameter),
    choices: parameter.type.members.length,
    example: sc.literal(parameter.type, 0),
    ...requestBody(request, sc),
  };
}

function componentView(component: Component, sc: SystemCDialect): object {
  const clocked = awaits(component, "edge");
  const asks = component.states.some((state) => state.kind === "branch" && state.selector.kind === "ask");
  const arrivals = transitionsOf(component).flatMap(({ trigger }) =>
    trigger?.kind === "receive" ? `${sc.port("in", trigger.port)}.data_written()` : [],
  );

  return {
    name: sc.place(component),
    note: component.note,
    states: component.states.map((state) => sc.state(component, state)),
    thread: sc.helper("thread", component),
    advance: sc.helper("advance", component),
    lastMove: clocked && sc.helper("last move of", component),
    wakers: [
      "changed",
      ...(clocked || asks ? ["clock"] : []),
      ...(awaits(component, "timeout") ? ["alarm"] : []),
      ...new Set(arrivals),
    ],
    body: advanceBody(component, sc, "  "),
  };
}
