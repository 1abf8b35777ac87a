// Names and what they stand for, by the "Scope Rules" page of UPPAAL's manual.
import { lineOf, type Span, type Word } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { Meaning } from "./meaning.js";
import { Refusal, refuse } from "./problems.js";

/** Comparing a misspelt name with more would take long, in a model that a program wrote. */
const MOST_SUGGESTED = 2000;

interface Entry {
  readonly meaning: Meaning;
  readonly order: number;
  readonly span: Span | undefined;
}

export class Scope {
  private constructor(
    private readonly outer: Scope | undefined,
    private readonly entries = new Map<string, Entry>(),
    private readonly visible = Infinity,
  ) {}

  static of(meanings: Iterable<readonly [string, Meaning]>): Scope {
    const entries = Array.from(
      meanings,
      ([name, meaning]) => [name, { meaning, order: 0, span: undefined }] as const,
    );
    return new Scope(undefined, new Map(entries));
  }

  inner(): Scope {
    return new Scope(this);
  }

  /** The scope as it is now, for a body that is elaborated later and must not see what follows it. */
  frozen(): Scope {
    return new Scope(this.outer, this.entries, this.entries.size);
  }

  declare({ text, span }: Word, meaning: Meaning): void {
    this.requireFree({ text, span });
    this.entries.set(text, { meaning, order: this.entries.size, span });
  }

  requireFree({ text, span }: Word): void {
    const earlier = this.entries.get(text)?.span;
    if (earlier !== undefined) refuse(span, `'${text}' is already declared, on line ${lineOf(earlier)}`);
  }

  /** Looks in this scope alone. */
  own(name: string): Meaning | undefined {
    const entry = this.entries.get(name);
    return entry !== undefined && entry.order < this.visible ? entry.meaning : undefined;
  }

  declarationOf(name: string): Span | undefined {
    return this.entries.get(name)?.span;
  }

  ownNames(): string[] {
    return [...this.entries.keys()];
  }

  /** `others` are further words that a misspelt name may have been meant as. */
  find({ text, span }: Word, others: readonly string[] = []): Meaning {
    const meaning = this.lookUp(text);
    if (meaning === undefined) {
      if (this.declaresAnywhere(text))
        refuse(span, `'${text}' is used before it is declared`, "move its declaration up");
      refuse(span, `'${text}' is not declared`, didYouMean(text, [...others, ...this.names()]));
    }

    if (meaning.kind !== "refused") return meaning;
    throw new Refusal(
      meaning.message === undefined
        ? undefined
        : { span, message: meaning.message, unsupported: meaning.unsupported },
    );
  }

  lookUp(name: string): Meaning | undefined {
    return this.own(name) ?? this.outer?.lookUp(name);
  }

  private declaresAnywhere(name: string): boolean {
    return this.entries.has(name) || (this.outer?.declaresAnywhere(name) ?? false);
  }

  private names(): string[] {
    return [...(this.entries.size > MOST_SUGGESTED ? [] : this.ownNames()), ...(this.outer?.names() ?? [])];
  }
}
