// What the grammar stands on: spans, a limit on nesting, and reading on after a syntax error.
import {
  EmbeddedActionsParser,
  EOF,
  isRecognitionException,
  type IRecognitionException,
  type IToken,
  type TokenType,
} from "chevrotain";
import type { Problem } from "../../text/diagnostics.js";
import { parsingProblems, spanOfToken, syntaxMessages, wordOf } from "../../text/grammar.js";
import type { Source, Span, Word } from "../../text/source.js";
import { Faults, MOST_SYNTAX_ERRORS } from "./faults.js";
import { syntaxHint } from "./hints.js";
import * as token from "./tokens.js";

export const DEEPEST_NESTING = 100;

/** An error this few tokens after a recovery is taken for an echo of the last one. */
const ECHO = 2;

const SECTIONS = [token.Process, token.System, token.State, token.Init, token.Trans];

export abstract class RecoveringParser extends EmbeddedActionsParser {
  private whole: Span = { source: { name: "", text: "" }, start: 0, end: 0 };
  private problems: Problem[] = [];
  private nesting = 0;
  /** How many braces are open around each token. A brace itself lies outside its pair. */
  private depths = new Map<IToken, number>();
  private echoes: IToken[] = [];

  /** Validating the grammar takes longer than reading a file, so only a test asks for it. */
  constructor(validate: boolean) {
    super(token.TOKENS, {
      maxLookahead: 1,
      skipValidations: !validate,
      errorMessageProvider: syntaxMessages,
    });
  }

  /** Applies a rule to the whole of a span, or throws all the syntax errors in it. */
  protected read<T>(span: Span, rule: () => T, tokens = token.tokenise(span)): T {
    this.whole = span;
    this.problems = [];
    this.nesting = 0;
    this.depths = new Map();
    this.echoes = [];
    this.input = tokens;

    const result = rule();
    const last = this.errors.at(-1);
    if (last !== undefined) this.report(last);
    if (this.problems.length > 0) throw new Faults(this.problems);
    return result;
  }

  protected get source(): Source {
    return this.whole.source;
  }

  protected word(found: IToken): Word {
    return this.ACTION(() => wordOf(this.source, found));
  }

  /** From a token up to the last one that was consumed. */
  protected since(first: IToken): Span {
    if (this.RECORDING_PHASE) return this.whole;
    return { source: this.source, start: first.startOffset, end: token.endOfToken(this.LA(0)) };
  }

  protected sees(...types: TokenType[]): boolean {
    return types.every((type, i) => this.LA(i + 1).tokenType === type);
  }

  /** Whether a word that is a keyword only in its place comes next, followed by these tokens. */
  protected seesWord(text: string, ...types: TokenType[]): boolean {
    return this.LA(1).image === text && this.sees(token.Name, ...types);
  }

  protected nested<T>(parse: () => T): T {
    if (++this.nesting > DEEPEST_NESTING) {
      const message = `this is nested more than ${DEEPEST_NESTING} deep`;
      throw new Faults([...this.problems, { span: spanOfToken(this.source, this.LA(1)), message }]);
    }
    try {
      return parse();
    } finally {
      this.nesting--;
    }
  }

  /** Parses a declaration, a statement or an edge. After an error, it skips to the end of that and gives nothing. */
  protected recovering<T>(parse: () => T): T | undefined {
    const first = this.LA(1);
    try {
      return parse();
    } catch (error) {
      if (!isRecognitionException(error as Error)) throw error;
      this.report(error as IRecognitionException);
      if (this.problems.length >= MOST_SYNTAX_ERRORS || !this.bracesPair()) throw new Faults(this.problems);
      this.skipRest(first);
      this.echoes = Array.from({ length: ECHO }, (_, i) => this.LA(i + 1));
      return undefined;
    }
  }

  private report(error: IRecognitionException): void {
    const found = error.token;
    const { message, hint } = parsingProblems(this.source, [error], token.KEYWORDS)[0]!;
    const last = this.input.at(-1);
    const end = last ? token.endOfToken(last) : this.whole.start;
    const span =
      found.tokenType === EOF ? { source: this.source, start: end, end } : spanOfToken(this.source, found);
    if (this.echoes.includes(found) || this.problems.some((known) => known.span?.start === span.start))
      return;

    const before =
      this.input[found.tokenType === EOF ? this.input.length - 1 : this.input.indexOf(found) - 1];
    this.problems.push({ span, message, hint: syntaxHint(message, found, before) ?? hint });
  }

  /** Where they do not, there is no telling where anything ends. */
  private bracesPair(): boolean {
    if (this.depths.size > 0) return true;

    let depth = 0;
    for (const found of this.input) {
      if (found.tokenType === token.CloseBrace && --depth < 0) return false;
      this.depths.set(found, depth);
      if (found.tokenType === token.OpenBrace) depth++;
    }
    return depth === 0;
  }

  private skipRest(first: IToken): void {
    const level = this.depths.get(first) ?? 0;
    // The head of a `for` has semicolons of its own.
    const ends = first.tokenType === token.For ? [token.CloseBrace] : [token.CloseBrace, token.Semicolon];
    for (let next = this.LA(1); next.tokenType !== EOF; next = this.LA(1)) {
      const depth = this.depths.get(next)!;
      if (depth < level || (depth === level && next !== first && SECTIONS.includes(next.tokenType))) return;
      this.SKIP_TOKEN();
      if (depth === level && ends.includes(next.tokenType)) return;
    }
  }
}
