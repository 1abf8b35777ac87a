// What a controller keeps: a variable for each of its system's, and a table for each part that is one.
import { read, type Expression, type Records, type Variable } from "../../../machine/machine.js";
import { scalar, smallestUnsigned, type ValueType } from "../../../machine/types.js";
import type { Quantity } from "../../../rules/expression.js";
import { fail } from "../../../text/diagnostics.js";
import { columnOf, REFUSED, type Table } from "../../tables/table.js";
import type { StateVariable, System } from "../system.js";
import type { Reading } from "./translation.js";

const MOST_CELLS = 4_000_000;

/** A cell of a table's current row gets a position too, after the variables, so that conditions can speak of it. */
export class Memory {
  /** By position, like the next. */
  readonly ranges: StateVariable[] = [];
  readonly readings: Reading[] = [];
  /** By position. One that has a single value is not kept. */
  readonly variables = new Map<number, Variable>();
  readonly tables: Records[] = [];
  private readonly cells = new Map<number, ReadonlyMap<number, Quantity>>();
  private cellCount = 0;

  constructor(private readonly system: System) {
    const rows = new Set(system.parts.flatMap((part) => (part.kind === "table" ? [part.variable] : [])));
    system.variables.forEach((variable, position) => this.keep(variable, rows.has(position)));
  }

  /** Gives its position. */
  keep(range: StateVariable, isRow: boolean): number {
    const { name, low, high, initial, labels } = range;
    const type: ValueType = labels
      ? { kind: "enumeration", name: `${name} state`, note: `The states of ${name}.`, members: labels }
      : integerType(low, high);
    const note = isRow
      ? "The current row of its table."
      : labels
        ? `The state of ${name}.`
        : `The value of ${name}, from ${low} to ${high}.`;

    const variable = { name, note, type, initial };
    if (low < high) this.variables.set(this.ranges.length, variable);
    return this.add(range, type, read(variable));
  }

  /** The row that the event leads to from the one in `variable`, or else the number of rows. */
  cell(table: Table, variable: number, event: number): Quantity {
    if (!this.cells.has(variable)) this.cells.set(variable, this.tabulate(table, variable));
    return this.cells.get(variable)!.get(event)!;
  }

  private add(range: StateVariable, type: ValueType, value: Expression): number {
    this.readings.push({ type, value });
    return this.ranges.push(range) - 1;
  }

  /** An event that has the same cell in every row needs no column. */
  private tabulate(table: Table, variable: number): Map<number, Quantity> {
    const { states, events, next } = table;
    const at = (row: number, event: number): number =>
      next[row * events + event] === REFUSED ? states : next[row * events + event]!;
    const rows = Array.from({ length: states }, (_, row) => row);
    const cells = new Map<number, Quantity>();

    const columns = [...this.system.events.keys()].filter((event) => {
      const { moves, refuses } = columnOf(table, event);
      if (!moves && !refuses) cells.set(event, { kind: "variable", variable });
      else if (rows.every((row) => at(row, event) === at(0, event)))
        cells.set(event, { kind: "number", value: at(0, event) });
      return !cells.has(event);
    });
    if (columns.length === 0) return cells;
    this.count(states, columns.length);

    const { name } = this.ranges[variable]!;
    const type = scalar(smallestUnsigned(states));
    const records: Records = {
      kind: "records",
      name: `${name} table`,
      note: `The row of ${name} that each event leads to, or ${states} where it is refused.`,
      fields: columns.map((event) => ({ name: this.system.events[event]!.name, type })),
      rows: this.notesOf(table).map((note, row) => ({
        note,
        values: columns.map((event) => at(row, event)),
      })),
    };
    this.tables.push(records);

    const row = this.readings[variable]!.value;
    records.fields.forEach((field, column) => {
      const range = { name, low: 0, high: states, initial: 0 };
      const position = this.add(range, type, { kind: "field", table: records, row, field });
      cells.set(columns[column]!, { kind: "variable", variable: position });
    });
    return cells;
  }

  private count(states: number, events: number): void {
    this.cellCount += states * events;
    if (this.cellCount <= MOST_CELLS) return;

    const limit = `the limit for all tables is ${MOST_CELLS.toLocaleString("en")} cells`;
    fail(
      this.system.span,
      `a table of ${states} states by ${events} events is too large to generate: ${limit}`,
      "a machine with variables needs no table, and nor does the look-ahead of the symbolic method",
    );
  }

  /** Rows are numbered breadth first, so these notes lead back to the start by a shortest run. */
  private notesOf({ states, events, next }: Table): string[] {
    const notes = new Map([[0, "0: the start"]]);
    next.forEach((row, cell) => {
      if (row === REFUSED || notes.has(row)) return;
      notes.set(
        row,
        `${row}: after ${this.system.events[cell % events]!.name} in ${Math.floor(cell / events)}`,
      );
    });
    return Array.from({ length: states }, (_, row) => notes.get(row) ?? `${row}`);
  }
}

/** Never `u32`, with which C would calculate without a sign. */
function integerType(low: number, high: number): ValueType {
  return scalar(low >= 0 && high < 2 ** 16 ? smallestUnsigned(high) : "i32");
}
