// What is worth waiting for at a decision.
import type { Letter } from "./letters.js";
import type { Prospect } from "./prospects.js";

/** Signs to wait for, and the prospects on whose behalf. */
export interface Lead {
  readonly letters: readonly Letter[];
  readonly prospects: readonly Prospect[];
}

/** The leads that include no other, each on behalf of all that include it. */
export function leastLeads(leads: readonly Lead[]): Lead[] {
  const includes = (one: Lead, other: Lead): boolean =>
    other.letters.every((letter) => one.letters.includes(letter));
  return leads
    .filter(
      (lead, k) => !leads.some((other, at) => includes(lead, other) && (at < k || !includes(other, lead))),
    )
    .map((least) => {
      const served = leads
        .filter((lead) => includes(lead, least))
        .toSorted((a, b) => a.letters.length - b.letters.length);
      return { letters: least.letters, prospects: served.flatMap(({ prospects }) => prospects) };
    });
}
