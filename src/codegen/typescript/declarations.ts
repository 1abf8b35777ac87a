// The types and constants of a generated TypeScript module.
import {
  StructureKind,
  VariableDeclarationKind,
  type InterfaceDeclarationStructure,
  type OptionalKind,
  type PropertySignatureStructure,
  type TypeAliasDeclarationStructure,
  type VariableStatementStructure,
} from "ts-morph";
import type { Hook, Machine, Port, Table } from "../../machine/machine.js";
import { typeText, valueType, type Structure } from "../../machine/types.js";
import { describeHook, type Outline } from "../outline.js";
import { commentText } from "../quoting.js";
import { rowValues } from "../statements.js";
import { camel, messageOf, type TypeScriptDialect } from "./dialect.js";
import { docs, listOf, type Statements } from "./source-file.js";
import { keyOf } from "./values.js";

export function declarations(machine: Machine, outline: Outline, ts: TypeScriptDialect): Statements {
  const statements: Statements = [];
  for (const enumeration of machine.enumerations) {
    if (enumeration.isInternal) {
      const members = ts.spellings(enumeration);
      statements.push({ ...union(ts.type(enumeration), members), docs: docs(enumeration.note) });
      continue;
    }

    const members = listOf(ts.spellings(enumeration).map((member) => `${member},`));
    statements.push(
      {
        ...constant(ts.list(enumeration), `${members} as const`),
        isExported: true,
        docs: docs(enumeration.note),
      },
      { ...union(ts.type(enumeration), [`(typeof ${ts.list(enumeration)})[number]`]), isExported: true },
    );
  }

  for (const record of ts.records) statements.push(recordInterface(record, ts));

  const messages = (name: string, note: string, ports: readonly Port[]): void => {
    const members = ports.map((port) =>
      messageOf(port, port.carries && ts.type(valueType(port.carries)), ";"),
    );
    if (ports.length > 0)
      statements.push({ ...union(ts.exported(name), members), isExported: true, docs: docs(note) });
  };
  const [taken, given] = outline.isJoint
    ? ["What this participant receives.", "What this participant sends."]
    : [
        "What an agent sends. Its own view names the receiver.",
        "What an agent is given. Its own view names the sender.",
      ];
  messages("Input", taken, machine.inputs);
  messages("Output", given, machine.outputs);
  if (outline.calls) statements.push(hooksInterface(machine, outline, ts));

  if (outline.runs) {
    const note = "A step gives each state machine at most this many moves, so that it always returns.";
    statements.push({ ...constant("MOST_ROUNDS", String(outline.mostRounds)), docs: docs(note) });
  }
  for (const component of machine.components) {
    const labels = component.states.map((state) => ts.state(component, state));
    statements.push(union(ts.stateType(component), labels));
  }
  return statements.concat(machine.tables.map((table) => tableConstant(table, ts)));
}

export function parametersOf(hook: Hook, ts: TypeScriptDialect): { name: string; type: string }[] {
  return ts
    .parameters(hook)
    .map((name, position) => ({ name, type: ts.type(hook.parameters[position]!.type) }));
}

export function constant(name: string, initializer: string, type?: string): VariableStatementStructure {
  return {
    kind: StructureKind.VariableStatement,
    declarationKind: VariableDeclarationKind.Const,
    declarations: [{ name, type, initializer: (writer) => writer.write(initializer) }],
  };
}

function union(name: string, members: readonly string[]): TypeAliasDeclarationStructure {
  const type = members.length === 1 ? members[0]! : members.map((member) => `\n| ${member}`).join("");
  return { kind: StructureKind.TypeAlias, name, type };
}

function recordInterface(record: Structure, ts: TypeScriptDialect): string {
  const properties = record.fields.map(
    (field) =>
      `  readonly ${keyOf(field.name)}: ${ts.type(valueType(field.type))}; // ${typeText(field.type)}`,
  );
  return [`export interface ${ts.type(record)} {`, ...properties, "}"].join("\n");
}

/** They are properties: as a method, a handler that takes only some of the values would pass the type check. */
function hooksInterface(
  machine: Machine,
  outline: Outline,
  ts: TypeScriptDialect,
): InterfaceDeclarationStructure {
  const properties: OptionalKind<PropertySignatureStructure>[] = [];
  if (machine.outputs.length > 0) {
    properties.push({
      name: "send",
      docs: docs("Hands a message to its receiver, or returns false to have it tried again in a later step."),
      type: `(message: ${ts.exported("Output")}) => boolean`,
    });
  }
  if (outline.timed) {
    const note = "Nanoseconds on a clock that never goes back, such as process.hrtime.bigint.";
    properties.push({ name: "now", docs: docs(note), type: "() => bigint" });
  }

  for (const hook of machine.hooks) {
    const parameters = parametersOf(hook, ts).map(({ name, type }) => `${name}: ${type}`);
    properties.push({
      name: ts.hook(hook),
      docs: docs(describeHook(hook)),
      hasQuestionToken: !hook.answer?.needed,
      type: `(${parameters.join(", ")}) => ${hook.answer ? ts.type(hook.answer.type) : "void"}`,
    });
  }
  return { kind: StructureKind.Interface, name: ts.exported("Hooks"), isExported: true, properties };
}

function tableConstant(table: Table, ts: TypeScriptDialect): VariableStatementStructure {
  const rows = table.rows.map(({ note, values }) => {
    const cells = rowValues(table, values, ts);
    const row =
      table.kind === "matrix"
        ? `[${cells.join(", ")}]`
        : `{ ${table.fields.map((field, k) => `${camel(field)}: ${cells[k]}`).join(", ")} }`;
    return `${row}, // ${commentText(note)}`;
  });

  const row =
    table.kind === "matrix"
      ? `(readonly ${ts.type(table.type)}[])`
      : `{ ${table.fields.map((field) => `${camel(field)}: ${ts.type(field.type)}`).join("; ")} }`;
  return { ...constant(ts.table(table), listOf(rows), `readonly ${row}[]`), docs: docs(table.note) };
}
