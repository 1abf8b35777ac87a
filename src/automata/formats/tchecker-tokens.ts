// The tokens of a guard, an invariant or an update in a TChecker file.
import type { Span, Word } from "../../text/source.js";
import { quote, refuse } from "../elaboration/problems.js";

const TOKEN = /\s*([A-Za-z_][\w.]*|\d+|&&|\|\||\+\+|[=!<>+*-]=|\S|)/uy;
const KEYWORDS = new Set(["if", "then", "else", "end", "while", "do", "local", "nop"]);

const LONGHAND = "write the assignment in full, as in i = i + 1";
const HINTS = new Map([
  ["||", "TChecker has no '||': write an edge for each alternative"],
  ["=", "compare with '=='"],
  ["==", "assign with '='"],
  [",", "join conditions with '&&', and statements with ';'"],
  ["and", "join conditions with '&&'"],
  ["?", "write (if condition then a else b)"],
  ["++", LONGHAND],
  ["+=", LONGHAND],
  ["-=", LONGHAND],
  ["*=", LONGHAND],
]);

export class Tokens {
  /** The token that comes next. Its text is empty at the end. */
  next: Word;
  private readonly text: string;
  private passed: number;

  constructor(private readonly whole: Span) {
    this.text = whole.source.text.slice(whole.start, whole.end);
    this.passed = whole.start;
    this.next = this.scan();
  }

  isName(): boolean {
    return /^[A-Za-z_]/.test(this.next.text) && !KEYWORDS.has(this.next.text);
  }

  take(): Word {
    const token = this.next;
    this.passed = token.span.end;
    this.next = this.scan();
    return token;
  }

  /** Takes the next token if it is this one. */
  accept(text: string): boolean {
    if (this.next.text !== text) return false;
    this.take();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.expected(`'${text}'`);
  }

  expected(what: string): never {
    const { text, span } = this.next;
    const found = text === "" ? "the attribute ends here" : `found ${quote(span)}`;
    return refuse(span, `expected ${what}, but ${found}`, HINTS.get(text));
  }

  /** From the start of a span to the end of the token that was taken last. */
  since({ source, start }: Span): Span {
    return { source, start, end: this.passed };
  }

  private scan(): Word {
    const { source, start } = this.whole;
    TOKEN.lastIndex = this.passed - start;
    const text = TOKEN.exec(this.text)![1]!;
    const end = start + TOKEN.lastIndex;
    return { text, span: { source, start: end - text.length, end } };
  }
}
