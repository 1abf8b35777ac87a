// Carries out the lines of PlantUML that begin with `!`: inclusions, definitions and conditions.
import { fail, type Problem } from "../../../text/diagnostics.js";
import type { Includer, Span } from "../../../text/source.js";
import { didYouMean } from "../../../text/suggest.js";
import type { Passage } from "../../diagram.js";
import { Cursor } from "./cursor.js";
import { IDENTIFIER, isTrue, unknownIn, type Value } from "./expression.js";
import { sectionIn, subpartsIn } from "./inclusion.js";
import { linesOf, type Line } from "./lines.js";
import { Macros, signatureAt, type Budget, type Macro } from "./macros.js";
import { arrowIn } from "./syntax.js";

export interface Preprocessed {
  readonly lines: Line[];
  readonly warnings: Problem[];
  readonly inclusions: { readonly directive: Span; readonly included: Span }[];
}

interface Condition {
  readonly span: Span;
  /** `waiting` until a branch is chosen, and `done` after it. */
  state: "waiting" | "chosen" | "done";
}

const INCLUDES = ["include", "include_once", "include_many", "includeurl", "includesub"];
const HARMLESS = ["pragma", "theme", "option", "startsub", "endsub", "log", "dump_memory", "assert"];
const REFUSED = ["while", "foreach", "import", "includedef"];
const OTHERS = [
  "define",
  "definelong",
  "undef",
  "procedure",
  "function",
  "return",
  "if",
  "ifdef",
  "ifndef",
  "else",
  "elseif",
  "endif",
];

const ASSIGNMENT = /^!\s*(?:(local|global)\s+)?(\$?[\p{L}_][\p{L}\p{N}_]*)\s*(\??)=\s*/u;
const DEFINITION = /^!\s*((?:(?:unquoted|final)\s+){0,2})(procedure|function|definelong)\s/;
/** What each costs beside its characters. */
const LINE_COST = 10;
const INCLUSION_COST = 500;

export function preprocess(passage: Passage, include: Includer, budget: Budget): Preprocessed {
  const preprocessor = new Preprocessor(passage, include, budget);
  preprocessor.enter(passage);
  return preprocessor.result;
}

class Preprocessor {
  readonly result: Preprocessed = { lines: [], warnings: [], inclusions: [] };

  private readonly macros: Macros;
  private readonly entered = new Set<string>();
  /** For each part that has been included, whether it gave any arrow. */
  private readonly included = new Map<string, boolean>();
  private output = this.result.lines;
  /** Inside a macro, it stays that of the outermost call. */
  private span: Span;
  private calls = 0;

  constructor(
    passage: Passage,
    private readonly include: Includer,
    private readonly budget: Budget,
  ) {
    this.span = passage;
    this.macros = new Macros(
      budget,
      () => this.span,
      (macro) => this.expand(macro),
    );
  }

  enter(passage: Passage): void {
    const key = keyOf(passage);
    if (this.entered.has(key)) fail(this.span, `${passage.source.name} includes itself by this line`);
    this.entered.add(key);
    this.macros.nested(() => this.execute(linesOf(passage)));
    this.entered.delete(key);
  }

  /** Gives the value of a `!return`. */
  private execute(lines: readonly Line[]): Value | undefined {
    const conditions: Condition[] = [];
    for (let position = 0; position < lines.length; position++) {
      const line = lines[position]!;
      if (this.calls === 0) this.span = line.span;
      this.budget.spend(line.text.length + LINE_COST, this.span);

      const [head = "", word] = /^!\s*(\$?[\p{L}_][\p{L}\p{N}_]*)/u.exec(line.text) ?? [];
      const rest = line.text.slice(head.length).trim();
      if (this.branch(word, rest, conditions) || !isLive(conditions)) continue;

      if (word === undefined) this.emit(line);
      else if (ASSIGNMENT.test(line.text)) position = this.assign(lines, position);
      else if (DEFINITION.test(line.text)) position = this.defineLong(lines, position);
      else if (word === "return" && this.calls > 0) return this.macros.valueOf(rest);
      else this.direct(word, rest);
    }
    if (conditions.length > 0) fail(conditions.at(-1)!.span, "this '!if' is never closed", "add '!endif'");
    return undefined;
  }

  private emit(line: Line): void {
    const text = this.macros.substitute(line.text);
    if (text === line.text) return void this.output.push(line);

    // A statement that is written here, with only some of its words replaced, can still be repaired here.
    const isExpanded = text.includes("\n") || /^[$%]?[\p{L}\p{N}_]+(?:\(|$)/u.test(line.text);
    for (const row of text.split("\n"))
      if (/^\s*[^\s']/.test(row)) this.output.push({ text: row.trim(), span: line.span, isExpanded });
  }

  private expand({ kind, body }: Macro): Value {
    const outer = this.output;
    const made: Line[] = (this.output = []);
    this.calls++;
    const value = this.execute(body);
    this.calls--;
    this.output = outer;
    if (kind === "function") return value ?? this.macros.fail("this function ends without '!return'");

    const text = made.map((line) => line.text).join("\n");
    this.budget.spend(text.length, this.span);
    return text;
  }

  /** Says whether the directive is part of a condition. */
  private branch(word: string | undefined, rest: string, conditions: Condition[]): boolean {
    if (word === "if" || word === "ifdef" || word === "ifndef") {
      const state = !isLive(conditions) ? "done" : this.holds(word, rest) ? "chosen" : "waiting";
      conditions.push({ span: this.span, state });
      return true;
    }
    if (word !== "else" && word !== "elseif" && word !== "endif") return false;

    const condition = conditions.at(-1) ?? fail(this.span, `this '!${word}' has no '!if'`);
    if (word === "endif") conditions.pop();
    else if (condition.state !== "waiting") condition.state = "done";
    else if (word === "else" || this.holds("if", rest)) condition.state = "chosen";
    return true;
  }

  private holds(word: string, test: string): boolean {
    const { macros } = this;
    const asked = (_: string, nots: string, name: string): string =>
      String(Number(macros.isDefined(name) !== (nots === "!")));
    const value = macros.valueOf(word === "if" ? test : test.replace(/(!?)([$\p{L}\p{N}_]+)/gu, asked));
    const unknown = unknownIn(value);
    if (unknown) fail(this.span, `this condition depends on '${unknown}', which is not evaluated`);
    return isTrue(value) !== (word === "ifndef");
  }

  /** Gives the position of its last line, since JSON data may have several. */
  private assign(lines: readonly Line[], first: number): number {
    const [head, scope, name, ifUnset] = ASSIGNMENT.exec(lines[first]!.text)!;
    const text = lines[first]!.text.slice(head.length);
    const isData = /^[[{]/.test(text);
    if (!ifUnset || this.macros.variable(name!) === undefined)
      this.macros.assign(name!, isData ? "%json()" : this.macros.valueOf(text), scope);
    if (!isData) return first;

    for (let position = first, depth = 0; position < lines.length; position++) {
      for (const [mark] of lines[position]!.text.matchAll(/"(?:[^"\\]|\\.)*"?|[[\]{}]/g))
        depth += Number("[{".includes(mark)) - Number("]}".includes(mark));
      if (depth <= 0) return position;
    }
    return fail(this.span, "this JSON data is never closed");
  }

  /** Gives the position of its last line. */
  private defineLong(lines: readonly Line[], first: number): number {
    const { text, span } = lines[first]!;
    const [head, manner, word] = DEFINITION.exec(text)!;
    const cursor = new Cursor(text, head.length);
    const { name, parameters } = signatureAt(cursor, this.macros);

    let last = first;
    const isShort = cursor.next(/!?return\s/y) !== undefined;
    const closer = new RegExp(`^!\\s*end\\s*${word}$`);
    while (!isShort && !closer.test(lines[last]!.text))
      if (++last === lines.length) fail(span, `this '!${word}' is never closed`, `add '!end${word}'`);

    const kind = word === "procedure" || word === "function" ? word : "define";
    const body = isShort ? [{ text: `!return ${cursor.rest}`, span }] : lines.slice(first + 1, last);
    this.macros.define(name, {
      kind,
      isUnquoted: kind === "define" || manner!.includes("unquoted"),
      parameters,
      body,
    });
    return last;
  }

  private define(definition: string): void {
    const { macros, span } = this;
    const cursor = new Cursor(definition);
    const word = cursor.take(IDENTIFIER) ?? fail(span, "'!define' needs a name");
    if (!cursor.rest.startsWith("("))
      return macros.assign(word, macros.substitute(cursor.rest.trim()), "global");

    cursor.position = 0;
    const { name, parameters } = signatureAt(cursor, macros);
    macros.define(name, {
      kind: "define",
      isUnquoted: true,
      parameters,
      body: [{ text: cursor.rest.trim(), span }],
    });
  }

  private direct(word: string, rest: string): void {
    const { span } = this;
    if (INCLUDES.includes(word))
      return this.inclusion(word, this.macros.substitute(rest).replace(/^"(.*)"$/, "$1"));
    if (word === "define") return this.define(rest);
    if (word === "undef") return this.macros.remove(rest);
    if (HARMLESS.includes(word)) return;
    if (REFUSED.includes(word))
      fail(span, `'!${word}' is not supported`, "'plantuml -preproc FILE' writes the diagram out without it");
    fail(
      span,
      `'!${word}' is no directive that can stand here`,
      didYouMean(word, [...INCLUDES, ...HARMLESS, ...OTHERS]),
    );
  }

  private inclusion(word: string, target: string): void {
    const { span, result } = this;
    // The standard library has only definitions, and a call of one of those is an error where it stands.
    if (/^<.*>$/.test(target)) return;
    if (word === "includeurl" || /^[a-z][a-z\d+.-]+:\/\//i.test(target)) {
      const message = `${target} is not fetched, so any arrows in it are missing`;
      return void result.warnings.push({ span, message, hint: "include a local copy" });
    }

    const mark = target.lastIndexOf("!");
    const [path, selector] = mark < 0 ? [target] : [target.slice(0, mark), target.slice(mark + 1)];
    const isOwn = word === "includesub" && selector === undefined;
    if (path === "") fail(span, `'!${word}' needs the name of a file`);
    const source = isOwn ? span.source : this.include(path, span.source);
    if ("refusal" in source) fail(span, `'${path}' cannot be included: ${source.refusal}`);

    this.budget.spend(source.text.length + INCLUSION_COST, span);
    if (word !== "includesub") return this.insert(sectionIn(source, selector, span), word, span);
    for (const part of subpartsIn(source, selector ?? path, span)) this.insert(part, word, span);
  }

  private insert(part: Passage, word: string, directive: Span): void {
    const key = keyOf(part);
    if (this.included.has(key) && word === "include_once")
      fail(directive, `${part.source.name} has been included before`);
    if (this.included.has(key) && word === "include") {
      const message = `${part.source.name} has been included before, so PlantUML leaves it out here`;
      if (this.included.get(key))
        this.result.warnings.push({ span: directive, message, hint: "'!include_many' repeats it" });
      return;
    }

    const { source, start, end } = part;
    const first = this.output.length;
    this.result.inclusions.push({ directive, included: { source, start, end } });
    this.enter(part);
    this.included.set(
      key,
      this.output.slice(first).some((line) => arrowIn(line)),
    );
  }
}

function isLive(conditions: readonly Condition[]): boolean {
  return (conditions.at(-1)?.state ?? "chosen") === "chosen";
}

function keyOf({ source, start }: Span): string {
  return `${start} ${source.name}`;
}
