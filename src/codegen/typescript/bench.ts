// The generated TypeScript test bench: its scripts, and the machine's connection to the harness.
import { StructureKind, type FunctionDeclarationStructure } from "ts-morph";
import { valuesText, type Design } from "../../machine/bench.js";
import type { Hook, Machine, Port } from "../../machine/machine.js";
import {
  NONE,
  valueType,
  zeroOf,
  type DataType,
  type Enumeration,
  type ValueType,
} from "../../machine/types.js";
import { printable } from "../../text/diagnostics.js";
import type { Outline } from "../outline.js";
import { scriptTable, type Row } from "../script-table.js";
import { constant } from "./declarations.js";
import { camel, isFor, messageOf, type TypeScriptDialect } from "./dialect.js";
import { listOf, when, type Statements } from "./source-file.js";
import { assembled, dataOf, partsOf } from "./values.js";

export function benchStatements(design: Design, outline: Outline, ts: TypeScriptDialect): Statements {
  const { machine, bench } = design;
  const hooks = [
    ...when(machine.outputs.length > 0, "send: deliver,"),
    ...when(outline.timed, "now: () => harness.now,"),
    ...machine.hooks.map((hook, position) => standIn(hook, position, ts)),
  ];
  const connection = [
    ...when(outline.runs, "step: () => machine.step(),"),
    ...when(machine.inputs.length > 0, "offer: (port, words) => machine.offer(inputOf(port, words)),"),
    ...when(machine.requests.length > 0, `request: (request, value) => ${requesting(machine, ts)},`),
    ...when(outline.clocked, "clock: (rising) => machine.clock(rising),"),
    ...when(outline.expires, "due: () => machine.due,"),
  ];

  const parsedTypes = [
    ...machine.inputs.map(({ carries }) => carries),
    ...machine.hooks.map(({ answer }) => answer && dataOf(answer.type)),
  ];
  const parsesBytes = parsedTypes.some(
    (type) => type && partsOf(type, "").some((part) => typeof part.type === "object"),
  );

  return [
    `import { ${parsesBytes ? "bytesOf, " : ""}Harness, type Row } from "./harness.js";\n` +
      `import * as subject from "./${outline.stem}.js";`,
    constant("ROWS", listOf(scriptTable(design).map(rowLiteral)), "Row[]"),
    constant(
      "harness",
      `new Harness(ROWS, { clockPeriod: ${bench.clockPeriod}n, patience: ${bench.patience}n })`,
    ),
    ...when(machine.inputs.length > 0, inputOf(machine.inputs, ts)),
    ...when(machine.outputs.length > 0, deliver(machine.outputs, ts)),
    constant("machine", `new subject.${ts.className}(${outline.calls ? objectOf(hooks) : ""})`),
    `harness.run(${objectOf(connection)});`,
  ];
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

function inputOf(ports: readonly Port[], ts: TypeScriptDialect): FunctionDeclarationStructure {
  return {
    kind: StructureKind.Function,
    name: "inputOf",
    parameters: [
      { name: "port", type: "number" },
      { name: ports.some(({ carries }) => carries) ? "words" : "_words", type: "string[]" },
    ],
    returnType: `subject.${ts.exported("Input")}`,
    statements: [
      ...ports.map(
        (port, position) =>
          `if (port === ${position}) return ${messageOf(port, port.carries && parsed(port.carries, ts))};`,
      ),
      "throw new RangeError(`there is no input ${port}`);",
    ],
  };
}

function deliver(ports: readonly Port[], ts: TypeScriptDialect): FunctionDeclarationStructure {
  const values = ({ carries }: Port): string =>
    carries ? shown(valueType(carries), "message.value", ts) : "";
  return {
    kind: StructureKind.Function,
    name: "deliver",
    parameters: [{ name: "message", type: `subject.${ts.exported("Output")}` }],
    returnType: "boolean",
    statements: [
      ...ports.map(
        (port, position) => `if (${isFor(port)}) return harness.delivered(${position}, [${values(port)}]);`,
      ),
      "return false;",
    ],
  };
}

function standIn(hook: Hook, position: number, ts: TypeScriptDialect): string {
  const names = ts.parameters(hook);
  const values = hook.parameters.map(({ type }, k) => shown(type, names[k]!, ts)).join(", ");
  const asking = `harness.asked(${position}, [${values}])`;
  const head = `${ts.hook(hook)}: (${names.join(", ")}) =>`;
  if (hook.advisory) return `${head} ${asking},`;
  if (!hook.answer) return `${head} harness.called(${position}, "${ts.hook(hook)}", [${values}]),`;

  const { type } = hook.answer;
  const enumeration = enumerationOf(type);
  if (enumeration) {
    return `${head} subject.${ts.list(enumeration)}[${asking}?.number ?? -1]${type.kind === "optional" ? "" : "!"},`;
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

function requesting({ requests }: Machine, ts: TypeScriptDialect): string {
  const offers = requests.map((request, position) => {
    const value = `subject.${ts.list(request.parameter.type)}[value]!`;
    return `request === ${position} && machine.${camel(request)}(${value})`;
  });
  return offers.join(" || ");
}

/** Scripts show a member as its position, and a record as its fields. */
function shown(type: ValueType, code: string, ts: TypeScriptDialect): string {
  const enumeration = enumerationOf(type);
  if (enumeration) return `subject.${ts.list(enumeration)}.findIndex((member) => member === ${code})`;
  if (type.kind !== "record") return code;
  return partsOf(type, code)
    .map((part) => part.code)
    .join(", ");
}

function enumerationOf(type: ValueType): Enumeration | undefined {
  if (type.kind === "optional") return type.of;
  return type.kind === "enumeration" ? type : undefined;
}
