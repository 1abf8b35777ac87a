// Turns the words of a specification into identifiers: distinct, never a keyword, and the same on every run.

export type Style = "snake" | "constant" | "camel" | "pascal";

/** C and C++ get ASCII, which every compiler takes. */
export type Alphabet = "ascii" | "unicode";

const LONGEST = 72;
/** Long enough to tell machines apart, and short enough to leave room for what follows it. */
const LONGEST_PREFIX = 32;

/** Names that must differ from each other. Of two that would be the same, the later gets `_2`, the next `_3`. */
export class Scope {
  private readonly reserved: ReadonlySet<string>;
  private readonly taken: Set<string>;
  private readonly lastSuffix = new Map<string, number>();
  private readonly given = new Map<unknown, string>();
  private readonly parts = new Map<string, readonly string[]>();

  /** `foreign` are names that others have taken already. */
  constructor(
    private readonly alphabet: Alphabet,
    reserved: readonly string[] = [],
    foreign: Iterable<string> = [],
  ) {
    this.reserved = new Set(reserved);
    this.taken = new Set(foreign);
  }

  /** Those given so far. */
  get names(): Iterable<string> {
    return this.given.values();
  }

  /** The name of `owner`, which is made from `text` when it is first asked for. A reserved word gets a `_`. */
  name(owner: unknown, text: string, style: Style): string {
    let name = this.given.get(owner);
    if (name !== undefined) return name;

    const base = spellWords(this.wordsOf(text), style);
    name = this.reserved.has(base) ? `${base}_` : base;
    let suffix = this.lastSuffix.get(base) ?? 1;
    while (this.taken.has(name)) name = `${base}_${++suffix}`;

    if (suffix > 1) this.lastSuffix.set(base, suffix);
    this.taken.add(name);
    this.given.set(owner, name);
    return name;
  }

  /** Thousands of states are named from the same few words. */
  private wordsOf(text: string): string[] {
    const words: string[] = [];
    for (const part of text.split(" ")) {
      if (!this.parts.has(part)) this.parts.set(part, wordsOf(part, this.alphabet));
      for (const word of this.parts.get(part)!) words.push(word);
    }
    return words;
  }
}

export function spell(text: string, style: Style, alphabet: Alphabet): string {
  return spellWords(wordsOf(text, alphabet), style);
}

function spellWords(words: string[], style: Style): string {
  if (words.length === 0) words.push("unnamed");
  if (!/^\p{ID_Start}/u.test(words[0]!)) words.unshift("n");
  const name = join(words, style).slice(0, LONGEST);
  return name.endsWith("_") ? name.slice(0, -1) : name;
}

/** Windows keeps these for devices, and the others would hide a standard header or one of our files, or meet the user's own. */
const RESERVED_FILES =
  /^(con|prn|aux|nul|com\d|lpt\d|bench|harness|main|std(int|bool|def|io|lib|arg)|inttypes|string|time|signal|math|limits|float|errno|assert|locale|features|sched|memory|link|error|systemc)$/;

export function fileStem(name: string): string {
  const stem = spell(name, "snake", "ascii");
  return RESERVED_FILES.test(stem) ? `${stem}_` : stem;
}

export function cPrefix(name: string): string {
  return spell(name, "snake", "ascii").slice(0, LONGEST_PREFIX).replace(/_$/, "");
}

function wordsOf(text: string, alphabet: Alphabet): string[] {
  const plain =
    alphabet === "ascii" ? text.normalize("NFKD").replace(/(?<=[a-z])\p{M}+/giu, "") : text.normalize("NFKC");
  const foreign = alphabet === "ascii" ? /[^a-z0-9]/gu : /\P{ID_Continue}|[\u{10000}-\u{10FFFF}]/gu;
  return plain
    .normalize("NFC")
    .replace(/([\p{Ll}\p{N}])(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1$3 $2$4")
    .toLowerCase()
    .replaceAll("ß", alphabet === "ascii" ? "ss" : "ß")
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .filter((word) => word !== "")
    .map((word) =>
      word.replace(foreign, (letter) => `u${letter.codePointAt(0)!.toString(16).padStart(4, "0")}`),
    );
}

function join(words: readonly string[], style: Style): string {
  const capital = (word: string): string => word[0]!.toUpperCase() + word.slice(1);
  switch (style) {
    case "snake":
      return words.join("_");
    case "constant":
      return words.join("_").toUpperCase();
    case "camel":
      return words[0]! + words.slice(1).map(capital).join("");
    case "pascal":
      return words.map(capital).join("");
  }
}
