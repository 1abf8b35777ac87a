// The variables, macros and functions of PlantUML's preprocessor, and their substitution in a line.
import { fail } from "../../../text/diagnostics.js";
import type { Span } from "../../../text/source.js";
import { DEEPEST_NESTING } from "../../diagram.js";
import { Cursor } from "./cursor.js";
import { evaluate, IDENTIFIER, isTrue, unknownIn, type Context, type Value } from "./expression.js";
import type { Line } from "./lines.js";

export interface Macro {
  readonly kind: "define" | "procedure" | "function";
  /** Its arguments are text, not expressions. */
  readonly isUnquoted: boolean;
  readonly parameters: readonly { readonly name: string; readonly fallback: Value | undefined }[];
  readonly body: readonly Line[];
}

/** Characters that macros and inclusions may add to a file. */
const MOST_EXPANDED = 5_000_000;
const WORD = /[$%]?[\p{L}\p{N}_]+/gu;

/** One for a whole file, so that no number of diagrams multiplies it. */
export class Budget {
  private left: number;

  constructor(written: number) {
    this.left = MOST_EXPANDED + 20 * written;
  }

  spend(characters: number, span: Span): void {
    this.left -= characters;
    if (this.left < 0) fail(span, "macros and included files expand to too much text here");
  }
}

export class Macros implements Context {
  private readonly globals = new Map<string, Value>();
  private readonly macros = new Map<string, Map<number, Macro>>();
  private locals: Map<string, Value> | undefined;
  private depth = 0;

  constructor(
    private readonly budget: Budget,
    /** Where the line in hand is. */
    private readonly place: () => Span,
    /** Gives what a function returns, or else the lines that the macro makes. */
    private readonly run: (macro: Macro) => Value,
  ) {}

  variable(name: string): Value | undefined {
    const value = this.locals?.get(name) ?? this.globals.get(name);
    if (typeof value === "string") this.budget.spend(value.length, this.place());
    return value;
  }

  isDefined(name: string): boolean {
    return this.variable(name) !== undefined || this.macros.has(name);
  }

  assign(name: string, value: Value, scope?: string): void {
    const isGlobal = scope ? scope === "global" : !this.locals?.has(name) && this.globals.has(name);
    (isGlobal ? this.globals : (this.locals ?? this.globals)).set(name, value);
  }

  /** One name may have a macro for each number of parameters. */
  define(name: string, macro: Macro): void {
    this.macros.set(
      name,
      (this.macros.get(name) ?? new Map<number, Macro>()).set(macro.parameters.length, macro),
    );
  }

  remove(name: string): void {
    for (const names of [this.locals, this.globals, this.macros]) names?.delete(name);
  }

  /** The result has a line feed wherever a macro makes several lines. */
  substitute(text: string): string {
    if (this.globals.size + this.macros.size === 0 && !text.includes("%")) return text;

    const parts: string[] = [];
    let done = 0;
    for (let found; ;) {
      WORD.lastIndex = found ? Math.max(done, found.index + found[0].length) : 0;
      if (!(found = WORD.exec(text))) break;

      // The `n` of a line break is no part of the word behind it.
      const start = found.index + Number(text[found.index - 1] === "\\" && found[0].startsWith("n"));
      const cursor = new Cursor(text, found.index + found[0].length);
      const value = this.replacement(text.slice(start, cursor.position), cursor);
      if (value === undefined) continue;

      parts.push(text.slice(done, start).replace(/##$/, ""), String(value));
      cursor.take(/##/y);
      done = cursor.position;
    }
    return parts.join("") + text.slice(done);
  }

  /** All of the text has to be one expression. */
  valueOf(text: string): Value {
    const cursor = new Cursor(text);
    const value = evaluate(cursor, this);
    cursor.next(/;?/y);
    return cursor.isAtEnd ? value : this.fail("this expression cannot be read to its end");
  }

  call(name: string, cursor: Cursor): Value {
    const variants = [...(this.macros.get(name)?.values() ?? [])];
    const { positional, named } = this.argumentsAt(
      cursor,
      variants.some((macro) => macro.isUnquoted),
    );
    if (name.startsWith("%")) return this.builtIn(name, positional);
    if (variants.length === 0) this.fail(`no function '${name}' is defined`);

    const bind = ({ parameters }: Macro): [string, Value | undefined][] => {
      let next = 0;
      return parameters.map(({ name, fallback }) => [
        name,
        named.get(name) ?? positional[next++] ?? fallback,
      ]);
    };
    const count = positional.length + named.size;
    const macro =
      variants.find(({ parameters }) => parameters.length === count) ??
      variants.find(
        (one) => one.parameters.length > count && bind(one).every(([, value]) => value !== undefined),
      ) ??
      this.fail(`'${name}' does not take ${count} argument${count === 1 ? "" : "s"}`);

    const outer = this.locals;
    this.locals = new Map(
      bind(macro).map(([key, value]) => [key, value ?? this.fail(`'${name}' needs '${key}'`)]),
    );
    const result = this.nested(() => this.run(macro));
    this.locals = outer;
    return result;
  }

  nested<Result>(work: () => Result): Result {
    if (++this.depth > DEEPEST_NESTING)
      this.fail(`macros, expressions and included files can be nested at most ${DEEPEST_NESTING} deep`);
    this.budget.spend(1, this.place());
    const result = work();
    this.depth--;
    return result;
  }

  fail(message: string): never {
    return fail(this.place(), message);
  }

  private replacement(word: string, cursor: Cursor): Value | undefined {
    const isCallable = this.macros.has(word) || BUILT_IN.has(word);
    return isCallable && cursor.take(/\(/y) ? this.call(word, cursor) : this.variable(word);
  }

  private argumentsAt(
    cursor: Cursor,
    isUnquoted: boolean,
  ): { positional: Value[]; named: Map<string, Value> } {
    const positional: Value[] = [];
    const named = new Map<string, Value>();
    if (cursor.next(/\)/y)) return { positional, named };

    do {
      const name = cursor.next(/\$\w+(?=\s*=(?!=))/y);
      if (name) cursor.next(/=/y);
      const value = isUnquoted ? this.nested(() => this.substitute(textAt(cursor))) : evaluate(cursor, this);
      if (name) named.set(name, value);
      else positional.push(value);
    } while (cursor.next(/,/y));
    return cursor.next(/\)/y)
      ? { positional, named }
      : this.fail("the arguments of this call do not end in ')'");
  }

  private builtIn(name: string, values: readonly Value[]): Value {
    const unknown = values.find((value) => unknownIn(value));
    return unknown ?? BUILT_IN.get(name)?.(values[0] ?? "", this) ?? `${name}()`;
  }
}

const BUILT_IN = new Map<string, (value: Value, macros: Macros) => Value | undefined>([
  ["%true", () => 1],
  ["%false", () => 0],
  ["%not", (value) => Number(!isTrue(value))],
  ["%string", (value) => String(value)],
  ["%intval", (value) => (/^-?\d+$/.test(String(value)) ? Number(value) : undefined)],
  ["%strlen", (value) => String(value).length],
  ["%upper", (value) => String(value).toUpperCase()],
  ["%lower", (value) => String(value).toLowerCase()],
  ["%newline", () => "\\n"],
  ["%n", () => "\\n"],
  ["%variable_exists", (name, macros) => Number(macros.variable(String(name)) !== undefined)],
  ["%function_exists", (name, macros) => Number(macros.isDefined(String(name)))],
]);

/** The name and the parameters in `name($a, $b = 1)`. */
export function signatureAt(
  cursor: Cursor,
  macros: Macros,
): { name: string; parameters: Macro["parameters"] } {
  const malformed = (): never =>
    macros.fail("a name and its parameters are expected, as in '$call($from, $to)'");
  const name = cursor.next(IDENTIFIER) ?? malformed();
  const parameters: Macro["parameters"][number][] = [];
  if (!cursor.next(/\(/y) || cursor.next(/\)/y)) return { name, parameters };

  do {
    const parameter = cursor.next(IDENTIFIER) ?? malformed();
    parameters.push({ name: parameter, fallback: cursor.next(/=/y) ? evaluate(cursor, macros) : undefined });
  } while (cursor.next(/,/y));
  return cursor.next(/\)/y) ? { name, parameters } : malformed();
}

/** One argument as it is written, up to a comma or parenthesis that is not inside it. */
function textAt(cursor: Cursor): string {
  const quoted = cursor.next(/(?:"[^"]*"|'[^']*')(?=\s*[,)])/y);
  if (quoted) return quoted.slice(1, -1);

  const start = cursor.position;
  for (let depth = 0; !cursor.isAtEnd && (depth > 0 || !",)".includes(cursor.text[cursor.position]!));) {
    const piece = cursor.take(/"[^"]*"|[^]/y);
    depth += Number(piece === "(") - Number(piece === ")");
  }
  return cursor.text.slice(start, cursor.position).trim();
}
