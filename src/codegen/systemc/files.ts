// The SystemC back end: computes the view that the templates of `templates/systemc` show.
import type { Design } from "../../machine/bench.js";
import {
  isIgnorable,
  transitionsOf,
  type Component,
  type Hook,
  type Machine,
  type Port,
  type Queue,
  type Request,
  type Variable,
} from "../../machine/machine.js";
import {
  NONE,
  scalar,
  valueType,
  type Enumeration,
  type Structure,
  type ValueType,
} from "../../machine/types.js";
import { fieldNames, parameterNames, scanning, showing, type BytesAccess } from "../c-data.js";
import { factView, fieldName, harnessView, tableView } from "../c-family.js";
import { isCompound } from "../compounds.js";
import { awaits, describeHook, describePort, hasNone, isDataHook, outlineOf } from "../outline.js";
import { advanceBody, printFailures, requestBody } from "../statements.js";
import { render } from "../templates.js";
import { SystemCDialect } from "./dialect.js";

/** A waveform shows delta cycles as femtoseconds, and viewers count about five hours of those. */
const LONGEST_WITH_DELTAS = 3_600_000_000_000n;

const BYTES: BytesAccess = {
  contents: (code) => `${code}.data(), ${code}.size()`,
  scan: (code) => `scan_into(${code});`,
};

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
  const compounds = Array.from(sc.compounds.values(), ({ type }) => type);
  const parts = {
    module: sc.module,
    hasBytes: compounds.some(({ kind }) => kind === "bytes"),
    records: compounds.flatMap((type) => (type.kind === "record" ? recordView(type, sc) : [])),
    enumerations: machine.enumerations.map((enumeration) => enumerationView(enumeration, machine, sc)),
    inputs: machine.inputs.map((port) => portView("in", port, sc)),
    outputs: machine.outputs.map((port) => portView("out", port, sc)),
    hooks: machine.hooks.map((hook) => hookView(hook, sc)),
    requests: machine.requests.map((request) => requestView(request, sc)),
    tables: machine.tables.map((table) => tableView(table, sc)),
    variables: machine.variables.map((variable) => variableView(variable, sc)),
    queues: machine.queues.map((queue) => queueView(queue, sc)),
    dataHooks: machine.hooks.filter(isDataHook).map((hook) => sc.hook(hook)),
    stores: machine.queues.some(({ type }) => type !== undefined),
    components: machine.components.map((component) => componentView(machine, component, sc)),
    failures: printFailures(machine, sc),
    facts: machine.facts.map((fact) => factView(fact, sc)),
  };
  return { ...parts, castsBits: sc.called.has("same_bits"), finds: sc.called.has("find_copy") };
}

/** SystemC has no `sc_trace` for a `signed char`, and would keep the address of a temporary. */
function traceable(type: ValueType, code: string): string {
  return type.kind === "scalar" && type.scalar === "i8" ? `reinterpret_cast<const char &>(${code})` : code;
}

function recordView(record: Structure, sc: SystemCDialect): object {
  return {
    name: sc.type(record),
    fields: fieldNames(record).map((name, k) => {
      const type = valueType(record.fields[k]!.type);
      const shown = `${isCompound(type) ? "" : "+"}record.${name}`;
      return { name, type: sc.type(type), shown, traced: traceable(type, `record.${name}`) };
    }),
  };
}

/** A waveform leaves banks out, which may have thousands of copies. */
function variableView(variable: Variable, sc: SystemCDialect): object {
  const { type, bank, note } = variable;
  const name = sc.slot(variable);
  const isTraced = !bank && type.kind !== "enumeration" && type.kind !== "optional";
  return {
    name,
    copies: bank ? `[${bank.size}]` : "",
    note,
    type: sc.type(type),
    traced: isTraced && traceable(type, name),
  };
}

function queueView(queue: Queue, sc: SystemCDialect): object {
  const { type, bank, note, depth } = queue;
  return {
    name: sc.slot(queue),
    copies: bank ? `[${bank.size}]` : "",
    note,
    type: type ? `Queue<${sc.type(type)}, ${depth}>` : "unsigned",
    traced: !bank && (type ? sc.length(queue) : sc.place(queue)),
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
  const type = port.carries ? valueType(port.carries) : scalar("bool");
  return {
    name,
    note: describePort(port),
    type: sc.type(type),
    qualified: sc.qualified(type),
    traced: traceable(type, `rig->${name}.value`),
    scanned: port.carries && scanning({ type, code: "value" }, BYTES),
    shown: showing(port.carries ? [{ type, code: `rig->${name}.value` }] : [], BYTES),
  };
}

function hookView(hook: Hook, sc: SystemCDialect): object {
  const { answer, parameters } = hook;
  const names = parameterNames(hook);
  const values = parameters.map(({ type }, k) => ({ type, code: `value_${k + 1}` }));
  const declare = (spell: (type: ValueType) => string, names: readonly string[]): string =>
    parameters
      .map(({ type }, k) =>
        isCompound(type) ? `const ${spell(type)} &${names[k]}` : `${spell(type)} ${names[k]}`,
      )
      .join(", ");
  return {
    name: sc.hook(hook),
    note: describeHook(hook),
    needed: answer?.needed,
    ignorable: isIgnorable(hook),
    result: answer ? sc.type(answer.type) : "void",
    qualified: answer && sc.qualified(answer.type),
    parameters: declare((type) => sc.type(type), names),
    outsideParameters: declare((type) => sc.qualified(type), names),
    benchParameters: declare(
      (type) => sc.qualified(type),
      values.map(({ code }) => code),
    ),
    arguments: names.join(", "),
    asking: answer?.fallback !== undefined && {
      name: sc.helper("ask", hook),
      fallback: names[answer.fallback],
    },
    shown: showing(values, BYTES),
    scanned: isDataHook(hook) && scanning({ type: answer!.type, code: "answer" }, BYTES),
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

function componentView(machine: Machine, component: Component, sc: SystemCDialect): object {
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
    body: advanceBody(machine, component, sc, "  "),
  };
}
