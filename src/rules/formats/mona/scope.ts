// What each name of a `.mona` file stands for.
import type { Word } from "../../../text/source.js";
import { didYouMean } from "../../../text/suggest.js";
import { abandon } from "./fault.js";
import type { Predicate, Variable } from "./program.js";

export type Meaning =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "predicate"; readonly predicate: Predicate }
  | { readonly kind: "variable"; readonly variable: Variable };

/** A hint looks at every name, so a file full of unknown ones gets only so many. */
const MOST_HINTS = 50;

export class Scope {
  /** The free variables that have been mentioned since this was last replaced. */
  mentioned = new Set<Variable>();
  /** For each free variable, those that its `where` mentions. */
  readonly globals = new Map<Variable, ReadonlySet<Variable>>();
  private readonly meanings = new Map<string, Meaning[]>();
  private readonly locals: string[] = [];
  private hints = 0;

  define({ text, span }: Word, meaning: Meaning): void {
    if (this.meanings.get(text)?.length) abandon(span, `'${text}' is already declared`);
    this.meanings.set(text, [meaning]);
  }

  /** It hides any other of its name, until the innermost `within` ends. */
  bind(variable: Variable): void {
    const { text } = variable.name;
    if (!this.meanings.has(text)) this.meanings.set(text, []);
    this.meanings.get(text)!.push({ kind: "variable", variable });
    this.locals.push(text);
  }

  within<T>(names: readonly { readonly name: Word }[], work: () => T): T {
    const seen = new Set<string>();
    for (const { name } of names) {
      if (seen.has(name.text)) abandon(name.span, `'${name.text}' is in this list twice`);
      seen.add(name.text);
    }

    const { length } = this.locals;
    try {
      return work();
    } finally {
      for (const text of this.locals.splice(length)) this.meanings.get(text)!.pop();
    }
  }

  meaningOf({ text, span }: Word): Meaning {
    const meaning =
      this.meanings.get(text)?.at(-1) ?? abandon(span, `'${text}' is not declared`, this.hint(text));
    if (meaning.kind === "predicate") for (const used of meaning.predicate.globals) this.mentioned.add(used);
    if (meaning.kind === "variable" && this.globals.has(meaning.variable)) {
      this.mentioned.add(meaning.variable);
      for (const used of this.globals.get(meaning.variable)!) this.mentioned.add(used);
    }
    return meaning;
  }

  private hint(text: string): string | undefined {
    if (text === "$") return "the mode 'm2l-str' declares it";
    if (this.hints++ >= MOST_HINTS) return undefined;
    const known = [...this.meanings].filter(([, meanings]) => meanings.length > 0).map(([name]) => name);
    return didYouMean(text, known);
  }
}
