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

const OPERATORS: readonly (readonly [RegExp, string])[] = [
  [/<=|≤/g, "at most"],
  [/>=|≥/g, "at least"],
  [/!==?|<>|≠/g, "is not"],
  [/(?<![-=])>/g, "above"],
  [/<(?!-)/g, "below"],
  [/=+(?!>)/g, "is"],
  [/!(?=[\p{L}(])|¬/gu, "not"],
  [/&&/g, "and"],
  [/\|\|/g, "or"],
  [/(?<![\p{L}\p{N}])-(?=\d)/gu, "minus"],
];

/** The words of a condition with its operators spoken, so that `n > 0` and `n < 0` stay apart. */
export function spokenWords(text: string): string[] {
  const plain = text.replace(/<\/?\w+\/?>/g, " ");
  const spoken = OPERATORS.reduce((rest, [operator, words]) => rest.replace(operator, ` ${words} `), plain);
  return spoken.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}
