// The generated TypeScript test bench: its scripts, and the machine's connection to the harness.
import { StructureKind, type FunctionDeclarationStructure } from "ts-morph";
import { valuesText, type Design } from "../../machine/bench.js";
import type { Hook, Port } from "../../machine/machine.js";
import {
  NONE,
  valueType,
  zeroOf,
  type DataType,
  type Enumeration,
  type ValueType,
} from "../../machine/types.js";
import { printable } from "../../text/diagnostics.js";
import { numberingOf, type Member, type Numbering } from "../members.js";
import { scriptTable, type Row } from "../script-table.js";
import { constant } from "./declarations.js";
import { isFor, messageOf, type TypeScriptDialect } from "./dialect.js";
import { listOf, when, type Statements } from "./source-file.js";
import { assembled, dataOf, partsOf } from "./values.js";

export interface Subject extends Member {
  readonly ts: TypeScriptDialect;
}

/** A machine, and the bench's own names for what belongs to it. */
interface Wiring extends Subject {
  readonly names: Record<"subject" | "machine" | "offer" | "deliver", string>;
  readonly numbering: Numbering;
}

export function benchStatements(design: Design, subjects: readonly Subject[]): Statements {
  const { machine, bench, members } = design;
  const numbering = numberingOf(machine);
  const wirings = subjects.map((subject): Wiring => {
    // No parameter of a hook has a word behind an underscore.
    const own = (word: string): string => (members ? `${subject.outline.stem}_${word}` : word);
    const names = {
      subject: own("subject"),
      machine: own("machine"),
      offer: own("offer"),
      deliver: own("deliver"),
    };
    return { ...subject, names, numbering };
  });

  const parsedTypes = [
    ...machine.inputs.map(({ carries }) => carries),
    ...machine.hooks.map(({ answer }) => answer && dataOf(answer.type)),
  ];
  const parsesBytes = parsedTypes.some(
    (type) => type && partsOf(type, "").some((part) => typeof part.type === "object"),
  );

  const connections = wirings.map(connection);
  const joined = listOf(connections.flatMap((text) => `${text},`.split("\n")));
  return [
    [
      `import { ${parsesBytes ? "bytesOf, " : ""}Harness, type Row } from "./harness.js";`,
      ...wirings.map(({ names, outline }) => `import * as ${names.subject} from "./${outline.stem}.js";`),
    ].join("\n"),
    constant("ROWS", listOf(scriptTable(design).map(rowLiteral)), "Row[]"),
    constant(
      "harness",
      `new Harness(ROWS, { clockPeriod: ${bench.clockPeriod}n, patience: ${bench.patience}n })`,
    ),
    ...wirings.flatMap(construction),
    `harness.run(${members ? `harness.joined(${joined})` : connections[0]});`,
  ];
}

function construction(wiring: Wiring): Statements {
  const { machine, outline, ts, names } = wiring;
  const hooks = [
    ...when(machine.outputs.length > 0, `send: ${names.deliver},`),
    ...when(outline.timed, "now: () => harness.now,"),
    ...machine.hooks.map((hook) => standIn(hook, wiring)),
  ];
  return [
    ...when(machine.inputs.length > 0, offer(wiring)),
    ...when(machine.outputs.length > 0, deliver(wiring)),
    constant(names.machine, `new ${names.subject}.${ts.className}(${outline.calls ? objectOf(hooks) : ""})`),
  ];
}

function connection(wiring: Wiring): string {
  const { machine, outline, names } = wiring;
  return objectOf([
    ...when(outline.runs, `step: () => ${names.machine}.step(),`),
    ...when(machine.inputs.length > 0, `offer: ${names.offer},`),
    ...when(outline.clocked, `clock: (rising) => ${names.machine}.clock(rising),`),
    ...when(outline.expires, `due: () => ${names.machine}.due,`),
  ]);
}

function objectOf(lines: readonly string[]): string {
  return ["{", ...lines.map((line) => `  ${line}`), "}"].join("\n");
}

function rowLiteral({ kind, subject, edge, text, number, answer, time, note }: Row): string {
  const properties = [
    `kind: "${kind}"`,
    ...when(subject !== NONE, `subject: ${subject}`),
    ...when(edge !== undefined, `edge: "${edge}"`),
    ...when(text !== "", `text: ${JSON.stringify(text)}`),
    ...when(number !== NONE, `number: ${number}`),
    ...when(answer !== "", `answer: ${JSON.stringify(answer)}`),
    ...when(time !== undefined, `time: ${time}n`),
    `note: ${JSON.stringify(printable(note))}`,
  ];
  return `{ ${properties.join(", ")} },`;
}

function offer({ machine: { inputs }, ts, names, numbering }: Wiring): FunctionDeclarationStructure {
  const message = (port: Port): string => messageOf(port, port.carries && parsed(port.carries, ts));
  return {
    kind: StructureKind.Function,
    name: names.offer,
    parameters: [
      { name: "port", type: "number" },
      ...when(
        inputs.some(({ carries }) => carries),
        { name: "words", type: "string[]" },
      ),
    ],
    returnType: "boolean",
    statements: [
      ...inputs.map(
        (port) => `if (port === ${numbering(port)}) return ${names.machine}.offer(${message(port)});`,
      ),
      "return false;",
    ],
  };
}

function deliver(wiring: Wiring): FunctionDeclarationStructure {
  const { machine, ts, names, numbering } = wiring;
  const values = ({ carries }: Port): string =>
    carries ? shown(valueType(carries), "message.value", wiring) : "";
  return {
    kind: StructureKind.Function,
    name: names.deliver,
    parameters: [{ name: "message", type: `${names.subject}.${ts.exported("Output")}` }],
    returnType: "boolean",
    statements: [
      ...machine.outputs.map(
        (port) => `if (${isFor(port)}) return harness.delivered(${numbering(port)}, [${values(port)}]);`,
      ),
      "return false;",
    ],
  };
}

function standIn(hook: Hook, wiring: Wiring): string {
  const { ts, names, numbering } = wiring;
  const parameters = ts.parameters(hook);
  const values = hook.parameters.map(({ type }, k) => shown(type, parameters[k]!, wiring)).join(", ");
  const asking = `harness.asked(${numbering(hook)}, [${values}])`;
  const head = `${ts.hook(hook)}: (${parameters.join(", ")}) =>`;
  if (!hook.answer) {
    const calling = `harness.called(${numbering(hook)}, "${ts.hook(hook)}", [${values}])`;
    return `${head} ${hook.advisory ? asking : calling},`;
  }

  const { type } = hook.answer;
  const enumeration = enumerationOf(type);
  if (enumeration) {
    return `${head} ${names.subject}.${ts.list(enumeration)}[${asking}?.number ?? -1]${type.kind === "optional" ? "" : "!"},`;
  }
  const words = `(${asking}?.answer ?? "${valuesText([zeroOf(type)])}").split(" ")`;
  return `${head} { const words = ${words}; return ${parsed(dataOf(type) ?? "u64", ts)}; },`;
}

/** The value whose parts are the strings `words`. */
function parsed(type: DataType, ts: TypeScriptDialect): string {
  return assembled(type, (part, position) => {
    const word = `words[${position}]!`;
    if (typeof part === "object") return `bytesOf(${word})`;
    if (part === "bool") return `${word} === "1"`;
    return `${ts.type(valueType(part)) === "bigint" ? "BigInt" : "Number"}(${word})`;
  });
}

/** Scripts show a member as its position, and a record as its fields. */
function shown(type: ValueType, code: string, { ts, names }: Wiring): string {
  const enumeration = enumerationOf(type);
  if (enumeration)
    return `${names.subject}.${ts.list(enumeration)}.findIndex((member) => member === ${code})`;
  if (type.kind !== "record") return code;
  return partsOf(type, code)
    .map((part) => part.code)
    .join(", ");
}

function enumerationOf(type: ValueType): Enumeration | undefined {
  if (type.kind === "optional") return type.of;
  return type.kind === "enumeration" ? type : undefined;
}
