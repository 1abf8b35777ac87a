// What the C and SystemC back ends have in common: scalar types, constant tables, and one test harness.
import type { Design } from "../machine/bench.js";
import { answerOf, settingOf, type Fact, type Field, type Port, type Table } from "../machine/machine.js";
import { isWide, type Scalar, type Value, type ValueType } from "../machine/types.js";
import { spell } from "./identifiers.js";
import { cString } from "./quoting.js";
import { scriptTable } from "./script-table.js";
import { printExpression, rowValues, type Dialect } from "./statements.js";

export function scalarType(scalar: Scalar, namespace = ""): string {
  if (scalar === "bool") return "bool";
  if (scalar === "f32" || scalar === "f64") return scalar === "f32" ? "float" : "double";
  return `${namespace}${scalar.startsWith("u") ? "u" : ""}int${scalar.slice(1)}_t`;
}

export function scalarLiteral(type: ValueType & { kind: "scalar" | "time" }, value: Value): string {
  const scalar = type.kind === "time" ? "u64" : type.scalar;
  if (scalar === "bool") return value ? "true" : "false";
  return isWide(scalar) && value !== 0n ? `${scalar === "u64" ? "U" : ""}INT64_C(${value})` : String(value);
}

/** Fields and parameters are named by us, never by a specification. */
export function fieldName({ name }: Pick<Field, "name">): string {
  return spell(name, "snake", "ascii");
}

interface FamilyDialect extends Dialect {
  fact(fact: Fact): string;
  setter(fact: Fact): string;
  table(table: Table): string;
  type(type: ValueType): string;
}

export function factView(fact: Fact, dialect: FamilyDialect): object {
  const { type, value } = answerOf(fact);
  return {
    name: dialect.fact(fact),
    note: fact.note,
    type: dialect.type(type),
    value: printExpression(value, dialect),
    setter: settingOf(fact) && dialect.setter(fact),
  };
}

export function tableView(table: Table, dialect: FamilyDialect): object {
  return {
    name: dialect.table(table),
    note: table.note,
    matrix: table.kind === "matrix" && {
      type: dialect.type(table.type),
      columns: table.columns.members.length,
    },
    fields:
      table.kind === "records" &&
      table.fields.map((field) => `${dialect.type(field.type)} ${fieldName(field)};`),
    rows: table.rows.map(({ note, values }) => ({
      note,
      values: `{${rowValues(table, values, dialect).join(", ")}}`,
    })),
  };
}

/** An expression that reads the value for a port from the string `text`. */
export function parsing({ carries }: Port): string {
  if (carries === undefined) return "true";
  if (carries === "bool") return "text[0] == '1'";
  if (carries.startsWith("f")) return `(${scalarType(carries)})strtod(text, NULL)`;
  return `(${scalarType(carries)})strto${carries.startsWith("u") ? "u" : ""}ll(text, NULL, 10)`;
}

/** A statement that writes the values into the buffer `text`, as the bench's scripts spell them. */
export function formatting(values: readonly { readonly type: ValueType; readonly code: string }[]): string {
  if (values.length === 0) return "text[0] = '\\0';";

  const formats = values.map(({ type }) => formatOf(type));
  const operands = values.map(({ code }, k) => `(${formats[k]![1]})${code}`);
  return `snprintf(text, sizeof text, "${formats.map(([format]) => format).join(" ")}", ${operands.join(", ")});`;
}

function formatOf(type: ValueType): [format: string, type: string] {
  if (type.kind === "time" || (type.kind === "scalar" && type.scalar === "u64"))
    return ["%llu", "unsigned long long"];
  return type.kind === "scalar" && type.scalar.startsWith("f") ? ["%.17g", "double"] : ["%lld", "long long"];
}

export interface HarnessView {
  readonly rows: readonly string[];
  readonly parties: number;
  readonly clockPeriod: string;
  readonly patience: string;
  readonly textSize: number;
  readonly delivers: boolean;
  readonly hooked: boolean;
}

const LONGEST_NUMBER = 26;

export function harnessView(design: Design): HarnessView {
  const { machine, bench } = design;
  const rows = scriptTable(design).map(({ kind, subject, edge, text, number, time, note }) => {
    const when = time === undefined ? "NEVER" : `UINT64_C(${time})`;
    const cells = [
      kind.toUpperCase(),
      subject,
      (edge ?? "anytime").toUpperCase(),
      cString(text),
      number,
      when,
    ];
    return `{${cells.join(", ")}, ${cString(note)}},`;
  });

  return {
    rows,
    parties: bench.scripts.length,
    clockPeriod: String(bench.clockPeriod),
    patience: String(bench.patience),
    textSize:
      LONGEST_NUMBER * machine.hooks.reduce((most, { parameters }) => Math.max(most, parameters.length), 1),
    delivers: machine.outputs.length > 0,
    hooked: machine.hooks.length > 0,
  };
}
