// The SystemC back end: computes the view that the templates of `templates/systemc` show.
import type { Design } from "../../machine/bench.js";
import { waitsOnHook } from "../../machine/independence.js";
import {
  transitionsOf,
  type Component,
  type Hook,
  type Machine,
  type Port,
  type Queue,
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
import { fieldNames, parameterNames } from "../c-data.js";
import { factView, harnessView, tableView } from "../c-family.js";
import { isCompound } from "../compounds.js";
import { cPrefix } from "../identifiers.js";
import { exampleOf, membersOf, numberingOf, sharedStem, type Member } from "../members.js";
import {
  awaits,
  describeHook,
  describePort,
  hasNone,
  isDataHook,
  isOptionalData,
  outlineOf,
  type Outline,
} from "../outline.js";
import { advanceBody, printFailures } from "../statements.js";
import { render } from "../templates.js";
import { subjectView } from "./bench.js";
import { declared, guardOf, SystemCDialect, traceable } from "./dialect.js";

/** A waveform shows delta cycles as femtoseconds, and viewers count about five hours of those. */
const LONGEST_WITH_DELTAS = 3_600_000_000_000n;

export function systemcFiles(design: Design): Record<string, string> {
  const outline = outlineOf(design);
  const members = membersOf(design);
  const numbering = numberingOf(design.machine);
  const rig = new SystemCDialect(design.machine);
  const payloads = outline.isJoint && rig.compounds.size > 0 && payloadsView(outline, members, rig);

  const files: Record<string, string> = {};
  const subjects: object[] = [];
  const views = members.map(({ machine, outline }) => {
    const sc = new SystemCDialect(machine);
    const view = {
      ...outline,
      ...machineView(machine, sc),
      guard: guardOf(outline.stem),
      shared: payloads && sc.compounds.size > 0 && { ...payloads, aliases: aliasesOf(sc, rig) },
    };
    files[`${outline.stem}.h`] = render("systemc/header", view);
    files[`${outline.stem}.cpp`] = render("systemc/source", view);
    subjects.push({ ...view, ...subjectView(machine, outline, sc, rig, numbering) });
    return view;
  });

  const whole = { ...outline, machines: views, example: exampleOf(members, views), payloads };
  return {
    ...files,
    ...(payloads && { [payloads.file]: render("systemc/payloads", payloads) }),
    "bench.cpp": render("systemc/bench", {
      ...whole,
      subjects,
      bytesType: `${payloads ? payloads.namespace : rig.module}::Bytes`,
      showsDeltas: design.bench.patience < LONGEST_WITH_DELTAS,
      harness: harnessView(design),
    }),
    Makefile: render("systemc/Makefile", whole),
    "README.md": outline.isJoint
      ? render("systemc/participants", whole)
      : render("systemc/README", views[0]!),
  };
}

/** A FIFO can join two modules only if both name the same type, so members keep theirs in one header. */
function payloadsView(
  { title, ownership }: Outline,
  members: readonly Member[],
  rig: SystemCDialect,
): Record<"file" | "namespace" | "guard" | "heading" | "ownership", string> {
  const stem = sharedStem("payloads", members);
  const namespace = `${cPrefix(title)}_${stem}`;
  return {
    ...compoundsView(rig),
    file: `${stem}.h`,
    namespace,
    guard: `${namespace.toUpperCase()}_INCLUDED`,
    heading: `${title}: the values that the participants exchange.`,
    ownership,
  };
}

function aliasesOf(sc: SystemCDialect, rig: SystemCDialect): object[] {
  return [...sc.compounds.values()].flatMap(({ type }) =>
    type.kind === "record" ? { name: sc.type(type), original: rig.type(type) } : [],
  );
}

function compoundsView(sc: SystemCDialect): object {
  const compounds = Array.from(sc.compounds.values(), ({ type }) => type);
  return {
    hasBytes: compounds.some(({ kind }) => kind === "bytes"),
    records: compounds.flatMap((type) => (type.kind === "record" ? recordView(type, sc) : [])),
  };
}

function machineView(machine: Machine, sc: SystemCDialect): object {
  const parts = {
    module: sc.module,
    ...compoundsView(sc),
    enumerations: machine.enumerations.map((enumeration) => enumerationView(enumeration, machine, sc)),
    inputs: machine.inputs.map((port) => portView("in", port, sc)),
    outputs: machine.outputs.map((port) => portView("out", port, sc)),
    hooks: machine.hooks.map((hook) => hookView(hook, sc)),
    tables: machine.tables.map((table) => tableView(table, sc)),
    variables: machine.variables.map((variable) => variableView(variable, sc)),
    queues: machine.queues.map((queue) => queueView(queue, sc)),
    neededHooks: machine.hooks.filter(({ answer }) => answer?.needed).map((hook) => sc.hook(hook)),
    stores: machine.queues.some(({ type }) => type !== undefined),
    components: machine.components.map((component) => componentView(machine, component, sc)),
    failures: printFailures(machine, sc),
    facts: machine.facts.map((fact) => factView(fact, sc)),
  };
  return { ...parts, castsBits: sc.called.has("same_bits"), finds: sc.called.has("find_copy") };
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
    initial: variable.initial ? sc.literal(type, variable.initial) : "",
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
  };
}

function hookView(hook: Hook, sc: SystemCDialect): object {
  const { answer } = hook;
  const names = parameterNames(hook);
  const declare = (spell: (type: ValueType) => string): string => declared(hook, spell, names);
  const fallback =
    answer?.fallback === undefined
      ? isOptionalData(hook) && `${sc.type(answer!.type)}{}`
      : names[answer.fallback];
  return {
    name: sc.hook(hook),
    note: describeHook(hook),
    needed: answer?.needed,
    result: answer ? sc.type(answer.type) : "void",
    parameters: declare((type) => sc.type(type)),
    outsideParameters: declare((type) => sc.qualified(type)),
    arguments: names.join(", "),
    asking: fallback && { name: sc.helper("ask", hook), fallback },
    isComputed: answer?.needed || isDataHook(hook),
  };
}

function componentView(machine: Machine, component: Component, sc: SystemCDialect): object {
  const clocked = awaits(component, "edge");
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
      ...(clocked || waitsOnHook(component) ? ["clock"] : []),
      ...(awaits(component, "timeout") ? ["alarm"] : []),
      ...new Set(arrivals),
    ],
    body: advanceBody(machine, component, sc, "  "),
  };
}
