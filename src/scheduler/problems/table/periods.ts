// Splits the cells that say when a resource is unavailable into the two ends of each period.
import { partOf, partsOf, quoted, type Entry, type Findings } from "./findings.js";
import type { ResourceColumn } from "./headings.js";
import { saysNothing } from "./names.js";
import type { Row } from "./sheet.js";
import { spellingOf } from "./spelling.js";

export interface WrittenPeriod {
  readonly from: Entry;
  readonly to: Entry;
}

const LONGEST_PERIOD = 160;

export function periodsOf({ values }: Row<ResourceColumn>, findings: Findings): WrittenPeriod[] {
  const { unavailable, "unavailable from": from, "unavailable to": to } = values;
  const listed = unavailable && !saysNothing(unavailable.text) ? partsOf(unavailable, /[;\n]/g) : [];
  const periods = listed.flatMap((part) => (part.text === "" ? [] : periodsIn(part, findings)));

  const lone = from && to ? undefined : (from ?? to);
  if (lone) findings.error(lone, `this period has no 'unavailable ${from ? "to" : "from"}'`);
  return from && to ? [...periods, { from, to }] : periods;
}

/** A comma may be a decimal mark or part of a date, so it separates periods only where nothing else makes sense. */
function periodsIn(part: Entry, findings: Findings): WrittenPeriod[] {
  for (const pieces of [[part], partsOf(part, /, /g), partsOf(part, /,/g)]) {
    const periods = pieces.map(periodOf);
    if (periods.every((period) => period !== undefined)) return periods;
  }
  findings.error(part, `${quoted(part.text)} is not a period`, "write periods as in 10..20; 30..40");
  return [];
}

function periodOf(entry: Entry): WrittenPeriod | undefined {
  if (entry.text.length > LONGEST_PERIOD) return undefined;

  for (const { 0: sign, index } of entry.text.matchAll(/\.{2,}|[-–—…]|\b(?:to|until)\b/gi)) {
    const from = partOf(entry, 0, index);
    const to = partOf(entry, index + sign.length, entry.text.length);
    if (spellingOf(from) && spellingOf(to)) return { from, to };
  }

  const spelling = spellingOf(entry);
  return spelling?.kind === "date" && spelling.date.clock === undefined
    ? { from: entry, to: entry }
    : undefined;
}
