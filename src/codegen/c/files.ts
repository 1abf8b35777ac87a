// The C back end: computes the view that the templates of `templates/c` show.
import type { Design } from "../../machine/bench.js";
import {
  isIgnorable,
  type Component,
  type Hook,
  type Machine,
  type Port,
  type Queue,
  type Request,
} from "../../machine/machine.js";
import {
  NONE,
  scalar,
  smallestUnsigned,
  zeroOf,
  type Enumeration,
  type Scalar,
} from "../../machine/types.js";
import { factView, fieldName, formatting, harnessView, parsing, scalarType, tableView } from "../c-family.js";
import { describeHook, describePort, hasNone, outlineOf } from "../outline.js";
import { advanceBody, requestBody } from "../statements.js";
import { render } from "../templates.js";
import { CDialect, unionMember } from "./dialect.js";

export function cFiles(design: Design): Record<string, string> {
  const outline = outlineOf(design);
  const view = { ...outline, ...machineView(design.machine), harness: harnessView(design) };
  return {
    [`${outline.stem}.h`]: render("c/header", view),
    [`${outline.stem}.c`]: render("c/source", view),
    "bench.c": render("c/bench", view),
    Makefile: render("c/Makefile", view),
    "README.md": render("c/README", view),
  };
}

function machineView(machine: Machine): object {
  const c = new CDialect(machine);
  const ports = [...machine.inputs, ...machine.outputs];
  return {
    prefix: c.prefix,
    PREFIX: c.prefix.toUpperCase(),
    enumerations: machine.enumerations.map((enumeration) => enumerationView(enumeration, machine, c)),
    signals: [...new Map(ports.map((port) => [c.signal(port), portView(port, c)])).values()],
    inputs: machine.inputs.map((port) => portView(port, c)),
    outputs: machine.outputs.map((port) => portView(port, c)),
    valueTypes: valueTypes(ports),
    givenTypes: valueTypes(machine.outputs),
    givesControl: machine.outputs.some(({ carries }) => carries === undefined),
    hooks: machine.hooks.map((hook) => hookView(hook, c)),
    requests: machine.requests.map((request) => requestView(request, c)),
    tables: machine.tables.map((table) => tableView(table, c)),
    variables: machine.variables.map((variable) => ({
      name: c.slot(variable),
      note: variable.note,
      type: c.type(variable.type),
      zero: c.literal(variable.type, zeroOf(variable.type)),
    })),
    queues: machine.queues.map((queue) => queueView(queue, c)),
    components: machine.components.map((component) => componentView(component, c)),
    facts: machine.facts.map((fact) => factView(fact, c)),
  };
}

function enumerationView(enumeration: Enumeration, machine: Machine, c: CDialect): object {
  return {
    name: c.type(enumeration),
    note: enumeration.note,
    none: hasNone(enumeration, machine) && c.member(enumeration, NONE),
    members: enumeration.members.map((note, position) => ({ name: c.member(enumeration, position), note })),
  };
}

function portView(port: Port, c: CDialect): object {
  const member = port.carries && unionMember(port.carries);
  return {
    name: c.signal(port),
    note: describePort(port),
    member,
    parsed: parsing(port),
    formatted: formatting(
      port.carries ? [{ type: scalar(port.carries), code: `message->value.${member}` }] : [],
    ),
  };
}

function valueTypes(ports: readonly Port[]): object[] {
  const scalars = new Set<Scalar>(ports.flatMap(({ carries }) => carries ?? []));
  return Array.from(scalars, (name) => ({ name, member: unionMember(name), type: scalarType(name) }));
}

function hookView(hook: Hook, c: CDialect): object {
  const names = hook.parameters.map(fieldName);
  return {
    name: c.hook(hook),
    note: describeHook(hook),
    ignorable: isIgnorable(hook),
    needed: hook.answer?.needed,
    result: hook.answer ? c.type(hook.answer.type) : "void",
    parameters: hook.parameters.map(({ type }, k) => `, ${c.type(type)} ${names[k]}`).join(""),
    arguments: names.map((name) => `, ${name}`).join(""),
    asking: hook.answer && { name: c.routine("ask", hook), fallback: names[hook.answer.fallback] },
    standIn: c.routine("handle", hook),
    formatted: formatting(hook.parameters.map(({ type }, k) => ({ type, code: names[k]! }))),
  };
}

function requestView(request: Request, c: CDialect): object {
  const { parameter } = request;
  return {
    name: c.exported(request.name),
    question: c.exported(request.question),
    note: request.note,
    type: c.type(parameter.type),
    parameter: fieldName(parameter),
    choices: parameter.type.members.length,
    example: c.member(parameter.type, 0),
    ...requestBody(request, c),
  };
}

function queueView(queue: Queue, c: CDialect): object {
  return {
    name: c.slot(queue),
    note: queue.note,
    depth: queue.depth,
    index: scalarType(smallestUnsigned(queue.depth)),
    item: queue.type && c.type(queue.type),
    ring: queue.depth > 1,
    push: c.routine("push", queue),
    pop: c.routine("pop", queue),
  };
}

function componentView(component: Component, c: CDialect): object {
  const states = component.states.map((state) => c.state(component, state));
  return {
    name: c.slot(component),
    note: component.note,
    type: scalarType(smallestUnsigned(states.length)),
    states,
    start: states[0],
    advance: c.routine("advance", component),
    body: advanceBody(component, c, "  "),
  };
}
