// Reads the table of resources: their capacities, the periods when they are unavailable, and their changeovers.
import { compare, type Rational } from "../../../automata/rational.js";
import type { Source } from "../../../text/source.js";
import { quoted, type Entry, type Findings } from "./findings.js";
import { RESOURCE_HEADINGS, type ResourceColumn } from "./headings.js";
import { Directory, folded } from "./names.js";
import type { Notation } from "./notation.js";
import { addPeriod, periodsOf, type Availability, type Periods, type WrittenPeriod } from "./periods.js";
import { cellAt, readSheet, type Row, type Sheet } from "./sheet.js";
import { spellingOf } from "./spelling.js";

export const LARGEST_CAPACITY = 1_000_000;

export interface ResourceSheet extends Sheet<ResourceColumn> {
  /** Of each row. */
  readonly periods: readonly Availability<readonly WrittenPeriod[]>[];
}

/** A resource as the user knows it. Without periods in `available`, it is so whenever it is not `unavailable`. */
export interface NamedResource extends Availability<Periods> {
  /** Where it is first named. */
  readonly name: Entry;
  /** Whether the table of resources has it. */
  readonly isListed: boolean;
  isNamedByTask: boolean;
  capacity: number | undefined;
  /** By `pairOf`. */
  readonly changeovers: Map<string, Changeover>;
}

export interface Changeover {
  readonly entry: Entry;
  readonly time: Rational;
  readonly from: Entry | undefined;
  readonly to: Entry | undefined;
}

/** Families are folded. An empty one stands for every other. */
export function pairOf(from: string, to: string): string {
  return `${from}\n${to}`;
}

export function readResourceSheet(source: Source, findings: Findings): ResourceSheet {
  const layout = { vocabulary: RESOURCE_HEADINGS, required: [["resource"]], content: "resources" } as const;
  const sheet = readSheet<ResourceColumn>(source, layout, findings);
  const rows = sheet.rows.map((row) => ({ ...row, values: clarified(row.values, findings) }));
  return { ...sheet, rows, periods: rows.map((row) => periodsOf(row, findings)) };
}

/** Plain `from` and `to` are a period if they are times and the row has no changeover, and families in the opposite case. */
function clarified(values: Row<ResourceColumn>["values"], findings: Findings): Row<ResourceColumn>["values"] {
  const { from, to, family, changeover } = values;
  if (family && changeover)
    findings.error(
      family,
      "a changeover may come before a family or after it",
      "call the column 'to family' or 'from family'",
    );

  const ends = [from, to].filter((cell) => cell !== undefined);
  const times = ends.filter((cell) => spellingOf(cell) !== undefined).length;
  if (ends.length === 0) return values;
  if (!changeover && !(values["unavailable from"] ?? values["unavailable to"]))
    return { ...values, "unavailable from": from, "unavailable to": to };
  if (times === 0 && !(values["from family"] ?? values["to family"]))
    return { ...values, "from family": from, "to family": to };

  const hint = "call the columns 'unavailable from' and 'unavailable to', or 'from family' and 'to family'";
  findings.error(ends[0]!, `${quoted(ends[0]!.text)} could be a time or a family`, hint);
  return values;
}

/** All resources of both tables. Names that differ only in case or spacing are one resource. */
export class Roster {
  readonly all: NamedResource[] = [];
  /** Those of the table of resources. */
  readonly listed = new Directory<NamedResource>();
  private readonly byName = new Map<string, NamedResource>();

  take(name: Entry, isListed: boolean): NamedResource {
    const key = folded(name.text);
    let resource = this.byName.get(key);
    if (resource === undefined) {
      resource = {
        name,
        isListed,
        isNamedByTask: false,
        capacity: undefined,
        available: { once: [], repeats: [] },
        unavailable: { once: [], repeats: [] },
        changeovers: new Map(),
      };
      this.byName.set(key, resource);
      this.all.push(resource);
      if (isListed) this.listed.add(name.text, resource);
    }
    resource.isNamedByTask ||= !isListed;
    return resource;
  }
}

export function readResources(
  sheet: ResourceSheet | undefined,
  notation: Notation,
  findings: Findings,
): Roster {
  const roster = new Roster();
  for (const [index, row] of sheet?.rows.entries() ?? []) {
    const { values, number } = row;
    if (values.resource === undefined) {
      if (Object.keys(values).length > 0)
        findings.error(
          cellAt(sheet!, row, "resource"),
          `row ${number} names no resource`,
          "repeat the name in each row of a resource",
        );
      continue;
    }

    const resource = roster.take(values.resource, true);
    if (values.capacity) readCapacity(resource, values.capacity, notation, findings);
    const { available, unavailable } = sheet!.periods[index]!;
    for (const period of available) addPeriod(resource.available, period, "end", notation, findings);
    for (const period of unavailable) addPeriod(resource.unavailable, period, "start", notation, findings);
    readChangeover(resource, row, notation, findings);
  }
  return roster;
}

function readCapacity(resource: NamedResource, cell: Entry, notation: Notation, findings: Findings): void {
  const capacity = notation.capacity(cell, LARGEST_CAPACITY);
  if (capacity !== undefined && capacity !== (resource.capacity ?? capacity))
    findings.error(
      cell,
      `an earlier row gives ${quoted(resource.name.text)} a capacity of ${resource.capacity}`,
    );
  // After an error, no demand is held against the capacity.
  resource.capacity ??= capacity ?? LARGEST_CAPACITY;
}

function readChangeover(
  resource: NamedResource,
  { values }: Row<ResourceColumn>,
  notation: Notation,
  findings: Findings,
): void {
  const { changeover: cell, "from family": from, "to family": to } = values;
  const family = from ?? to;
  if (family && !cell) findings.error(family, "this row names a family, but no changeover time");
  const time = cell && notation.duration(cell, "changeover time");
  if (cell === undefined || time === undefined) return;

  const pair = pairOf(folded(from?.text ?? ""), folded(to?.text ?? ""));
  const earlier = resource.changeovers.get(pair);
  if (earlier && compare(earlier.time, time) !== 0)
    findings.error(
      cell,
      `an earlier row gives ${quoted(resource.name.text)} another time for this changeover`,
    );
  resource.changeovers.set(pair, { entry: cell, time, from, to });
}
