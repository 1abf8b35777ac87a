// Finds things by names that people type: without regard to case and spacing, wherever that leaves no doubt.

export function folded(name: string): string {
  return name.normalize("NFKC").trim().replace(/\s+/g, " ").toUpperCase().toLowerCase();
}

/** What people write in a cell to say that there is nothing. */
export function saysNothing(text: string): boolean {
  return /^(?:none|n\/a)$/i.test(text);
}

export class Directory<Thing> {
  /** No longer text is a name, give or take its spacing. */
  longest = 0;
  private readonly exact = new Map<string, Thing>();
  private readonly loose = new Map<string, Thing[]>();

  get names(): Iterable<string> {
    return this.exact.keys();
  }

  /** Gives what already has this very name, if anything, and then changes nothing. */
  add(name: string, thing: Thing): Thing | undefined {
    if (this.exact.has(name)) return this.exact.get(name);

    const key = folded(name);
    this.exact.set(name, thing);
    if (this.loose.get(key)?.push(thing) === undefined) this.loose.set(key, [thing]);
    this.longest = Math.max(this.longest, name.length);
    return undefined;
  }

  /** Several, if names differ only in case or spacing and the text is none of them exactly. */
  find(text: string): readonly Thing[] {
    return this.exact.has(text) ? [this.exact.get(text)!] : (this.loose.get(folded(text)) ?? []);
  }

  /** The longest name that begins at `start` and ends at one of `ends`, which ascend. */
  longestAt(text: string, start: number, ends: readonly number[]): number | undefined {
    return ends.findLast(
      (end) => end - start <= 2 * this.longest + 8 && this.find(text.slice(start, end).trim()).length > 0,
    );
  }
}

/** A name may contain this many of the signs that separate names, and still be found within a list. */
const MOST_SIGNS_IN_A_NAME = 8;

/** Where a name that begins at `start` could end: at one of the next `signs`, or at the end of a text that is all name or ends soon. */
export function endsFrom(text: string, start: number, signs: string): number[] {
  const ends: number[] = [];
  for (let at = start; at < text.length && ends.length <= MOST_SIGNS_IN_A_NAME; at++) {
    if (signs.includes(text[at]!)) ends.push(at);
  }
  return start === 0 || ends.length <= MOST_SIGNS_IN_A_NAME ? [...ends, text.length] : ends;
}
