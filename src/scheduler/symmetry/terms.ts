// Terms over the parts of a network, each made once, so that equal terms are the same object.
import type { Effort } from "../estimates/effort.js";

/** What a symmetry may exchange. Those of the kind "other", such as channels, are no part of a state. */
export interface Point {
  readonly kind: "process" | "location" | "variable" | "clock" | "value" | "other";
  /** For a process or a variable, its place in a state. For a location or a value, what that place holds. */
  readonly index: number;
}

export interface Term {
  /** Greater than those of its parts. */
  readonly id: number;
  /** Only terms with the same label can be exchanged. */
  readonly label: string;
  readonly parts: readonly Term[];
  /** Whether the order of its parts matters. */
  readonly ordered: boolean;
  readonly depth: number;
  readonly constant: number | undefined;
  readonly point: Point | undefined;
}

/** In steps of `Effort`. */
const MAKING = 8;

export class Terms {
  /** By id. */
  readonly all: Term[] = [];
  private readonly constants = new Map<number, Term>();
  private readonly compounds = new Map<string, Term>();

  constructor(readonly effort: Effort) {}

  constant(value: number): Term {
    let term = this.constants.get(value);
    if (term === undefined) this.constants.set(value, (term = this.add(`${value}`, [], true, value)));
    return term;
  }

  /** A new one each time. */
  point(kind: Point["kind"], index: number, traits: string): Term {
    return this.add(`${kind} ${traits}`, [], true, undefined, { kind, index });
  }

  list(label: string, parts: readonly Term[]): Term {
    return this.compound(label, parts, true);
  }

  /** A label is for lists or for bags, and never for both. */
  bag(label: string, parts: readonly Term[]): Term {
    return this.compound(label, parts.toSorted(byId), false);
  }

  /** A bag in which repetition means nothing. */
  set(label: string, parts: readonly Term[]): Term {
    return this.compound(label, [...new Set(parts)].sort(byId), false);
  }

  private compound(label: string, parts: readonly Term[], ordered: boolean): Term {
    this.effort.spend(MAKING + parts.length);
    let key = label;
    for (const { id } of parts) key += `,${id}`;

    let term = this.compounds.get(key);
    if (term === undefined) this.compounds.set(key, (term = this.add(label, parts, ordered)));
    return term;
  }

  private add(
    label: string,
    parts: readonly Term[],
    ordered: boolean,
    constant?: number,
    point?: Point,
  ): Term {
    let depth = 0;
    for (const part of parts) depth = Math.max(depth, part.depth + 1);
    const term = { id: this.all.length, label, parts, ordered, depth, constant, point };
    this.all.push(term);
    return term;
  }
}

/** The roots and all that they are made of, each after its parts. */
export function termsIn(roots: readonly Term[]): Term[] {
  const found = new Set(roots);
  for (const { parts } of found) for (const part of parts) found.add(part);
  return [...found].sort(byId);
}

function byId(first: Term, second: Term): number {
  return first.id - second.id;
}
