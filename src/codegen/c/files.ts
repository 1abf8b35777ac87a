// The C back end: computes the view that the templates of `templates/c` show.
import type { Design } from "../../machine/bench.js";
import { type Hook, type Machine, type Port, type Queue, type Variable } from "../../machine/machine.js";
import {
  NONE,
  smallestUnsigned,
  valueType,
  zeroOf,
  type DataType,
  type Enumeration,
} from "../../machine/types.js";
import { fieldNames } from "../c-data.js";
import { factView, harnessView, scalarType, tableView } from "../c-family.js";
import { isCompound, type Compound } from "../compounds.js";
import { cPrefix, Scope } from "../identifiers.js";
import { exampleOf, membersOf, numberingOf, sharedStem } from "../members.js";
import {
  describeHook,
  describePort,
  hasNone,
  outlineOf,
  signalsOf,
  type Outline,
  type Signal,
} from "../outline.js";
import { printFailures } from "../statements.js";
import { render } from "../templates.js";
import { subjectView } from "./bench.js";
import { withArrows } from "./data.js";
import { CDialect, fixedNames } from "./dialect.js";
import { hasLink, linkFiles, linkView } from "./link.js";
import { movesView } from "./moves.js";
import { routesOf } from "./routes.js";

export function cFiles(design: Design): Record<string, string> {
  const members = membersOf(design);
  const numbering = numberingOf(design.machine);
  const files: Record<string, string> = {};

  // One prefix may begin another, so each machine keeps clear of the others' public names.
  const taken = new Set(members.flatMap(({ machine }) => fixedNames(machine)));
  const ends = members.map(({ machine, outline }) => {
    const own = fixedNames(machine);
    const foreign = [...taken].filter((name) => !own.includes(name));
    const c = new CDialect(machine, foreign, outline.isJoint ? outline.title : undefined);
    const view = {
      ...outline,
      ...machineView(machine, outline, c),
      ...(hasLink(machine) && linkView(machine, c)),
    };
    for (const name of c.publicNames) taken.add(name);

    files[`${outline.stem}.h`] = render("c/header", view);
    files[`${outline.stem}.c`] = render("c/source", view);
    if (hasLink(machine)) Object.assign(files, linkFiles(outline.stem, view));
    return { machine, c, view };
  });

  const names = new Scope("ascii", [], taken);
  const stem = sharedStem("routes", members);
  const outline = outlineOf(design);
  const views = ends.map(({ view }) => view);
  const routes = outline.isJoint ? routesOf(ends, names) : [];
  const whole = {
    ...outline,
    machines: views,
    example: exampleOf(members, views),
    routes,
    routesFile: `${stem}.h`,
    routesGuard: `${cPrefix(design.machine.name)}_${stem}_INCLUDED`.toUpperCase(),
    routesHeading: `${outline.title}: how messages pass between the participants.`,
  };
  const subjects = ends.map((end) => ({
    ...end.view,
    ...subjectView(end, outline.isJoint, names, numbering),
  }));
  return {
    ...files,
    ...(routes.length > 0 && { [whole.routesFile]: render("c/routes", whole) }),
    "bench.c": render("c/bench", { ...whole, subjects, harness: harnessView(design) }),
    Makefile: render("c/Makefile", whole),
    "README.md": outline.isJoint ? render("c/participants", whole) : render("c/README", views[0]!),
  };
}

function machineView(machine: Machine, outline: Outline, c: CDialect): object {
  const ports = [...machine.inputs, ...machine.outputs];

  // The code comes first: printing it shows which private functions are needed.
  const code = {
    ...movesView(machine, outline, c),
    facts: machine.facts.map((fact) => factView(fact, c)),
    failures: printFailures(machine, c),
  };
  return {
    ...code,
    prefix: c.prefix,
    PREFIX: c.prefix.toUpperCase(),
    enumerations: machine.enumerations.map((enumeration) => enumerationView(enumeration, machine, c)),
    compounds: Array.from(c.data.compounds.values(), ({ type }) => compoundView(type, c)),
    signals: signalsOf(machine).map((signal) => signalView(signal, c)),
    inputs: machine.inputs.map((port) => portView(port, c)),
    outputs: machine.outputs.map((port) => portView(port, c)),
    valueTypes: valueTypes(ports, c),
    givenTypes: valueTypes(machine.outputs, c).filter(({ give }) => c.called.has(give)),
    givesControl: c.called.has("give"),
    hasLargeMessages: machine.outputs.length > 0 && ports.some(({ carries }) => isCompound(carries)),
    limits: machine.inputs.flatMap((port) => limitView(port, c)),
    hooks: machine.hooks.map((hook) => hookView(hook, c)),
    tables: machine.tables.map((table) => tableView(table, c)),
    variables: machine.variables.map((variable) => variableView(variable, c)),
    queues: machine.queues.map((queue) => queueView(queue, c)),
    routines: [...c.data.routines.values()],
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

function compoundView(type: Compound, c: CDialect): object {
  const members =
    type.kind === "bytes"
      ? [`uint16_t length; // At most ${type.most}.`, `uint8_t data[${type.most}];`]
      : fieldNames(type).map((name, k) => `${c.type(valueType(type.fields[k]!.type))} ${name};`);
  return { name: c.type(type), members };
}

function signalView({ input, output }: Signal, c: CDialect): object {
  const notes = [input, output].flatMap((port) => (port ? describePort(port) : []));
  return { name: c.signal((input ?? output)!), note: [...new Set(notes)].join(", given as ") };
}

function portView(port: Port, c: CDialect): object {
  const member = port.carries && c.data.unionMember(port.carries);
  return {
    name: c.signal(port),
    note: describePort(port) + (isCompound(port.carries) ? ` in value.${member}` : ""),
  };
}

function limitView(port: Port, c: CDialect): object[] {
  const limits = port.carries
    ? c.data.limits(`message->value.${c.data.unionMember(port.carries)}`, port.carries)
    : [];
  const condition = limits.map(({ length, most }) => `${length} <= ${most}`).join(" && ");
  return limits.length > 0 ? [{ signal: c.signal(port), condition }] : [];
}

function valueTypes(ports: readonly Port[], c: CDialect): { give: string; member: string; type: string }[] {
  const types = new Map<string, DataType>();
  for (const { carries } of ports) if (carries) types.set(c.data.unionMember(carries), carries);
  return Array.from(types, ([member, type]) => ({
    give: isCompound(type) ? "" : `give_${type}`,
    member,
    type: c.type(valueType(type)),
  }));
}

function hookView(hook: Hook, c: CDialect): object {
  const { answer, parameters } = hook;
  const names = parameters.map((_, k) => `value_${k + 1}`);
  const returns = answer !== undefined && !isCompound(answer.type);
  const asking = c.routine("ask", hook);
  return {
    name: c.hook(hook),
    note: describeHook(hook),
    needed: answer?.needed,
    result: returns ? c.type(answer.type) : "void",
    returns,
    declared: c.data.parameters(hook),
    parameters: c.data.parameters(hook, names),
    asking: c.called.has(asking) && {
      name: asking,
      fallback: answer?.fallback !== undefined && names[answer.fallback],
    },
    excess: (isCompound(answer?.type) ? c.data.limits("(*answer)", answer.type) : [])
      .map(({ length, most }) => `${withArrows(length)} > ${most}`)
      .join(" || "),
    arguments: [...names, ...(isCompound(answer?.type) ? ["answer"] : [])]
      .map((name) => `, ${name}`)
      .join(""),
  };
}

/** Statements that do the same for each copy of a bank. */
function forEachCopy(part: Variable | Queue, c: CDialect, statements: (place: string) => string[]): string[] {
  const place = `self->${c.slot(part)}`;
  if (part.bank === undefined) return statements(place);
  const body = statements(`${place}[copy]`).map((line) => `  ${line}`);
  return [`for (uint32_t copy = 0; copy < ${part.bank.size}; copy++) {`, ...body, "}"];
}

function variableView(variable: Variable, c: CDialect): object {
  const { type, bank, note } = variable;
  return {
    name: c.slot(variable),
    copies: bank ? `[${bank.size}]` : "",
    note,
    type: c.type(type),
    reset: forEachCopy(variable, c, (place) =>
      c.data.fillWith(place, type, variable.initial ?? zeroOf(type)),
    ),
  };
}

function queueView(queue: Queue, c: CDialect): object {
  const ring = queue.depth > 1;
  const counters = queue.type ? [...(ring ? [".first"] : []), ".length"] : [""];
  const [push, pop] = [c.routine("push", queue), c.routine("pop", queue)];
  return {
    name: c.slot(queue),
    copies: queue.bank ? `[${queue.bank.size}]` : "",
    place: c.place(queue),
    note: queue.note,
    depth: queue.depth,
    index: scalarType(smallestUnsigned(queue.depth)),
    item: queue.type && c.type(queue.type),
    isLarge: isCompound(queue.type),
    ring,
    push: c.called.has(push) && push,
    pop: c.called.has(pop) && pop,
    reset: forEachCopy(queue, c, (place) => counters.map((counter) => `${place}${counter} = 0;`)),
  };
}
