// Regular expressions over the vertices of a graph, and the laws that bring them into the shape a person would draw.

export type Pattern =
  | { readonly kind: "vertex"; readonly vertex: number }
  | { readonly kind: "sequence" | "choice"; readonly parts: readonly Pattern[] }
  | { readonly kind: "loop"; readonly body: Pattern; readonly least: 0 | 1 };

export const NOTHING: Pattern = { kind: "sequence", parts: [] };

/** The result matches the same words. */
export function simplify(pattern: Pattern): Pattern {
  return new Simplifier().simplify(pattern);
}

/** The vertex with which it is drawn to begin. */
export function firstVertex(pattern: Pattern): number {
  if (pattern.kind === "vertex") return pattern.vertex;
  if (pattern.kind === "loop") return firstVertex(pattern.body);
  return pattern === NOTHING ? Infinity : firstVertex(pattern.parts[0]!);
}

/** Its parts as a sequence or as a choice, however those are bracketed. */
export function partsOf(kind: "sequence" | "choice", pattern: Pattern): Pattern[] {
  const parts: Pattern[] = [];
  for (const pending = [pattern]; pending.length > 0;) {
    const next = pending.pop()!;
    if (next.kind === kind) for (const part of next.parts.toReversed()) pending.push(part);
    else parts.push(next);
  }
  return parts;
}

/** Of patterns that it has made, equal ones are one object. */
class Simplifier {
  private readonly known = new Map<string, Pattern>();
  private readonly numbers = new Map<Pattern, number>([[NOTHING, 0]]);
  private readonly results = new Map<Pattern, Pattern>();

  simplify(pattern: Pattern): Pattern {
    if (!this.results.has(pattern)) this.results.set(pattern, this.rebuild(pattern));
    return this.results.get(pattern)!;
  }

  private rebuild(pattern: Pattern): Pattern {
    if (pattern.kind === "vertex") return this.intern(pattern, `${pattern.vertex}`);
    if (pattern.kind === "loop") return this.loop(this.simplify(pattern.body), pattern.least);
    return this[pattern.kind](partsOf(pattern.kind, pattern).map((part) => this.simplify(part)));
  }

  /** X X* and X* X are X+. */
  private sequence(patterns: readonly Pattern[]): Pattern {
    const given = patterns.flatMap((pattern) => partsOf("sequence", pattern));
    const parts: Pattern[] = [];
    for (let position = 0; position < given.length; position++) {
      const part = given[position]!;
      if (part.kind !== "loop" || part.least > 0) {
        parts.push(part);
        continue;
      }

      const round = partsOf("sequence", part.body);
      const isBefore = round.every((one, k) => parts[parts.length - round.length + k] === one);
      const isAfter = !isBefore && round.every((one, k) => given[position + 1 + k] === one);
      if (isBefore) parts.length -= round.length;
      if (isAfter) position += round.length;
      parts.push(isBefore || isAfter ? this.loop(part.body, 1) : part);
    }
    return this.list("sequence", parts);
  }

  /** `NOTHING` comes last. With X+ or X*, it makes X*. */
  private choice(patterns: readonly Pattern[]): Pattern {
    const distinct = [...new Set(patterns.flatMap((pattern) => partsOf("choice", pattern)))];
    const parts = this.factor(this.factor(distinct, false), true);
    const others = parts.filter((part) => part !== NOTHING).sort((a, b) => firstVertex(a) - firstVertex(b));
    if (others.length === parts.length) return this.list("choice", others);

    const [only] = others;
    if (others.length === 1 && only!.kind === "loop") return this.loop(only!.body, 0);
    return this.list("choice", [...others, NOTHING]);
  }

  /** X Y | X Z is X (Y | Z), and likewise at the end. */
  private factor(alternatives: readonly Pattern[], isAtEnd: boolean): Pattern[] {
    const turned = (parts: Pattern[]): Pattern[] => (isAtEnd ? parts.reverse() : parts);
    const groups = new Map<Pattern | undefined, Pattern[][]>();
    for (const alternative of alternatives) {
      const row = turned(partsOf("sequence", alternative));
      if (groups.has(row[0])) groups.get(row[0])!.push(row);
      else groups.set(row[0], [row]);
    }

    return Array.from(groups.values(), (rows) => {
      const first = rows[0]!;
      const parting = first.findIndex((part, k) => rows.some((row) => row[k] !== part));
      const shared = parting < 0 ? first.length : parting;
      if (rows.length === 1) return this.list("sequence", turned(first));

      const rests = rows.map((row) => this.list("sequence", turned(row.slice(shared))));
      return this.sequence(turned([...first.slice(0, shared), this.choice(rests)]));
    });
  }

  /** A loop makes loops and options directly within it needless. */
  private loop(given: Pattern, atLeast: 0 | 1): Pattern {
    const parts = partsOf("choice", given);
    const maySkip = parts.some((part) => part === NOTHING || (part.kind === "loop" && part.least === 0));
    const rounds = parts.flatMap((part) => (part === NOTHING ? [] : part.kind === "loop" ? part.body : part));
    if (rounds.length === 0) return NOTHING;

    const least = maySkip ? 0 : atLeast;
    const body = this.list("choice", [...new Set(rounds.flatMap((round) => partsOf("choice", round)))]);
    return this.intern({ kind: "loop", body, least }, `${least} ${this.numbers.get(body)}`);
  }

  private list(kind: "sequence" | "choice", parts: readonly Pattern[]): Pattern {
    if (parts.length <= 1) return parts[0] ?? NOTHING;
    return this.intern({ kind, parts }, parts.map((part) => this.numbers.get(part)).join());
  }

  private intern(pattern: Pattern, content: string): Pattern {
    const key = `${pattern.kind} ${content}`;
    if (!this.known.has(key)) {
      this.known.set(key, pattern);
      this.numbers.set(pattern, this.numbers.size);
    }
    return this.known.get(key)!;
  }
}
