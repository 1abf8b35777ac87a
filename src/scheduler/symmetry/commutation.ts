// Where several processes move in one step, finds those whose updates depend on the order in which they run.
import type { Writes } from "./flow.js";
import { termsIn, type Term, type Terms } from "./terms.js";

/** Two accesses to one cell commute if they are the same, and are not "write". A constant stands for setting it. */
type Access = "read" | "add" | "write" | number;

/** Each party runs one of its updates. Those that are not returned commute with all the others. */
export function clashing<Party>(parties: ReadonlyMap<Party, readonly Writes[]>, terms: Terms): Party[] {
  if (parties.size < 2) return [];

  const cells = new Map<Term, { parties: Set<Party>; accesses: Set<Access> }>();
  for (const [party, updates] of parties) {
    for (const [cell, access] of updates.flatMap((writes) => accessesOf(writes, terms))) {
      if (!cells.has(cell)) cells.set(cell, { parties: new Set(), accesses: new Set() });
      cells.get(cell)!.parties.add(party);
      cells.get(cell)!.accesses.add(access);
    }
  }

  const contested = [...cells.values()].filter(
    ({ parties, accesses }) => parties.size > 1 && (accesses.size > 1 || accesses.has("write")),
  );
  const found = new Set(contested.flatMap(({ parties }) => [...parties]));
  return [...parties.keys()].filter((party) => found.has(party));
}

function accessesOf(writes: Writes, { effort }: Terms): [Term, Access][] {
  const accesses: [Term, Access][] = [];
  const inputs: Term[] = [];
  for (const [cell, value] of writes) {
    const own = value.label === "+" ? value.parts.indexOf(cell) : -1;
    accesses.push([cell, own >= 0 ? "add" : (value.constant ?? "write")]);
    inputs.push(own >= 0 ? { ...value, parts: value.parts.toSpliced(own, 1) } : value);
  }

  const read = termsIn(inputs);
  effort.spend(1 + read.length);
  for (const term of read) if (term.point !== undefined) accesses.push([term, "read"]);
  return accesses;
}
