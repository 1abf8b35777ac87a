// Warns of names of resources and families that are probably not what was meant.
import { quoted, type Findings } from "./findings.js";
import { folded } from "./names.js";
import type { NamedResource, Roster } from "./resources.js";
import type { TaskRow } from "./tasks.js";

function lettersOf(name: string): string {
  return folded(name).replace(/[\s.,_-]/g, "");
}

export function warnOfResources(roster: Roster, hasTable: boolean, findings: Findings): void {
  const byLetters = new Map<string, NamedResource>();
  for (const resource of roster.all) {
    const { name, isListed, isNamedByTask } = resource;
    const text = quoted(name.text);
    const letters = lettersOf(name.text);
    const twin = byLetters.get(letters);
    byLetters.set(letters, twin ?? resource);

    if (isListed) {
      if (!isNamedByTask && findings.admits("idle resource"))
        findings.warn(name, `no task uses the resource ${text}`);
    } else if (/[,;&/\n]| (?:and|or) /i.test(name.text)) {
      if (findings.admits("list as a name"))
        findings.warn(
          name,
          `${text} is read as the name of one resource`,
          "write A+B for both at once, or A|B for either",
        );
    } else if (hasTable) {
      if (!findings.admits("unlisted resource")) continue;
      const message = `${text} is not in the table of resources, so it has a capacity of 1 and is always available`;
      findings.warn(name, message, findings.suggest(name.text, roster.listed.names));
    } else if (twin !== undefined && findings.admits("twin resource")) {
      findings.warn(
        name,
        `${text} and ${quoted(twin.name.text)} are two resources`,
        "spell them alike if they are one",
      );
    }
  }
}

export function warnOfFamilies(tasks: readonly TaskRow[], roster: Roster, findings: Findings): void {
  const families = new Map(
    tasks.flatMap(({ values: { family } }) => (family ? [[folded(family.text), family.text] as const] : [])),
  );
  const changing = roster.all.find(({ changeovers }) =>
    [...changeovers.values()].some(({ time }) => time.numerator > 0),
  );
  if (changing && families.size === 0)
    return findings.warn(changing.name, "changeovers have no effect, since no task has a 'family'");

  if (changing) warnOfTwinFamilies(tasks, findings);

  const told = new Set<string>();
  for (const { from, to } of roster.all.flatMap(({ changeovers }) => [...changeovers.values()])) {
    for (const family of [from, to]) {
      if (family === undefined || families.has(folded(family.text)) || told.has(folded(family.text)))
        continue;
      told.add(folded(family.text));
      if (findings.admits("unknown family"))
        findings.warn(
          family,
          `no task has the family ${quoted(family.text)}`,
          findings.suggest(family.text, families.values()),
        );
    }
  }
}

function warnOfTwinFamilies(tasks: readonly TaskRow[], findings: Findings): void {
  const byLetters = new Map<string, string>();
  for (const family of tasks.flatMap(({ values }) => values.family ?? [])) {
    const twin = byLetters.get(lettersOf(family.text)) ?? family.text;
    byLetters.set(lettersOf(family.text), twin);
    if (folded(twin) !== folded(family.text) && findings.admits("twin family"))
      findings.warn(
        family,
        `${quoted(family.text)} and ${quoted(twin)} are two families`,
        "spell them alike if they are one",
      );
  }
}
