// What the C and SystemC back ends have in common: scalar types, constant tables, and one test harness.
import type { Design } from "../machine/bench.js";
import { answerOf, settingOf, type Fact, type Field, type Port, type Table } from "../machine/machine.js";
import { isWide, valueType, type Scalar, type Value, type ValueType } from "../machine/types.js";
import { spell } from "./identifiers.js";
import { isDataHook } from "./outline.js";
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
  if (scalar.startsWith("f")) return realLiteral(Number(value), scalar === "f32");
  if (value === -(2n ** 63n)) return "INT64_MIN";
  return isWide(scalar) && value !== 0n
    ? `${scalar === "u64" ? "U" : ""}INT64_C(${String(value)})`
    : String(value);
}

function realLiteral(value: number, isSingle: boolean): string {
  const digits = Object.is(value, -0) ? "-0" : String(isSingle ? Math.fround(value) : value);
  return `${digits}${/[.e]/.test(digits) ? "" : ".0"}${isSingle ? "f" : ""}`;
}

/** The columns of tables are named by us, never by a specification. */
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
  const printed = printExpression(value, dialect);
  return {
    name: dialect.fact(fact),
    note: fact.note,
    type: dialect.type(type),
    value: printed,
    isConstant: !printed.includes("self"),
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

export interface HarnessView {
  readonly rows: readonly string[];
  readonly parties: number;
  readonly clockPeriod: string;
  readonly patience: string;
  readonly textSize: number;
  readonly delivers: boolean;
  readonly hooked: boolean;
  /** It counts the rows that are done. */
  readonly counts: boolean;
  /** Which of the harness's helpers for values the bench calls. */
  readonly scans: boolean;
  readonly scansBytes: boolean;
  readonly shows: boolean;
  readonly showsBytes: boolean;
  readonly hasLongText: boolean;
}

const LONGEST_NUMBER = 27;
/** C99 promises no longer string literal. */
const LONGEST_LITERAL = 4095;

export function harnessView(design: Design): HarnessView {
  const { machine, bench } = design;
  const table = scriptTable(design);
  const rows = table.map(({ kind, subject, edge, text, number, answer, time, note }) => {
    const when = time === undefined ? "NEVER" : `UINT64_C(${time})`;
    const cells = [kind.toUpperCase(), subject, (edge ?? "anytime").toUpperCase(), `"${text}"`, number];
    return `{${cells.join(", ")}, "${answer}", ${when}, ${cString(note)}},`;
  });

  const carried = ({ carries }: Port): ValueType[] => (carries ? leafTypes(valueType(carries)) : []);
  const scanned = [
    ...machine.inputs.flatMap(carried),
    ...machine.hooks.filter(isDataHook).flatMap(({ answer }) => leafTypes(answer!.type)),
  ];
  const lines = [
    ...machine.outputs.map(carried),
    ...machine.hooks.map(({ parameters }) => parameters.flatMap(({ type }) => leafTypes(type))),
  ];
  const isBytes = ({ kind }: ValueType): boolean => kind === "bytes";
  return {
    rows,
    parties: bench.scripts.length,
    clockPeriod: String(bench.clockPeriod),
    patience: String(bench.patience),
    textSize: lines.reduce((most, line) => Math.max(most, textSize(line)), LONGEST_NUMBER),
    delivers: machine.outputs.length > 0,
    hooked: machine.hooks.length > 0,
    counts: design.members !== undefined,
    scans: scanned.length > 0,
    scansBytes: scanned.some(isBytes),
    shows: lines.some((line) => line.length > 0),
    showsBytes: lines.some((line) => line.some(isBytes)),
    hasLongText: table.some(({ text, answer }) => Math.max(text.length, answer.length) > LONGEST_LITERAL),
  };
}

function leafTypes(type: ValueType): ValueType[] {
  return type.kind === "record" ? type.fields.map((field) => valueType(field.type)) : [type];
}

function textSize(types: readonly ValueType[]): number {
  return types.reduce((sum, type) => sum + (type.kind === "bytes" ? 4 + 2 * type.most : LONGEST_NUMBER), 0);
}
