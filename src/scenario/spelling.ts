// Labels are free text. Some notations, and glue files, need words.

const LONGEST_WORD = 60;

/** Letters, digits and `_`. */
export function wordFor(label: string): string {
  const word = (label.match(/[\p{L}\p{M}\p{N}_]+/gu) ?? []).join("_").replace(/^\p{M}+/u, "");
  if (word === label) return word || "unnamed";
  return (
    Array.from(word)
      .slice(0, LONGEST_WORD)
      .join("")
      .replace(/(?<=.)_$/, "") || "unnamed"
  );
}

/** Hands out names of which no two are the same: the second to ask for one gets `_2`. */
export class Namer {
  private readonly uses = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    for (const name of taken) this.uses.set(name, 1);
  }

  name(wanted: string): string {
    let name = wanted;
    while (this.uses.has(name)) {
      this.uses.set(wanted, this.uses.get(wanted)! + 1);
      name = `${wanted}_${this.uses.get(wanted)}`;
    }
    this.uses.set(name, 1);
    return name;
  }
}

/** A word for each label, and no two the same. A label that is its own word keeps it. */
export function wordsFor(labels: Iterable<string>, spell = wordFor): Map<string, string> {
  const distinct = [...new Set(labels)];
  const kept = new Set(distinct.filter((label) => spell(label) === label));
  const namer = new Namer(kept);
  return new Map(distinct.map((label) => [label, kept.has(label) ? label : namer.name(spell(label))]));
}
