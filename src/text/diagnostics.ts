// What is wrong with an input, where, and how it is shown.
import { lineAround, positionOf, type Span } from "./source.js";

/** A fault as a reader finds it. Bad usage has no span. */
export interface Problem {
  readonly span?: Span;
  readonly message: string;
  readonly hint?: string | undefined;
}

/** A fault as users see it. `file`, `line` and `column` are null when it lies in no file. */
export interface Diagnostic {
  readonly file: string | null;
  readonly line: number | null;
  readonly column: number | null;
  readonly message: string;
  readonly hint?: string;
}

const MOST_SHOWN = 50;
const EXCERPT_WIDTH = 120;

/** Bad input or usage. The message shows every diagnostic with its line and a caret. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(problems: readonly Problem[]) {
    const shown = problems
      .toSorted((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0))
      .slice(0, MOST_SHOWN);
    if (problems.length > MOST_SHOWN)
      shown.push({ message: `and ${problems.length - MOST_SHOWN} more errors` });

    super(shown.map(render).join("\n"));
    this.diagnostics = shown.map(diagnosticOf);
  }
}

/** The errors of several files as one, in that order. */
export function joinedErrors(errors: readonly InputError[]): InputError {
  const message = errors.map((error) => error.message).join("\n");
  return Object.assign(new InputError([]), {
    message,
    diagnostics: errors.flatMap(({ diagnostics }) => diagnostics),
  });
}

/** The input may well be right, but what is asked of it needs a construct that we cannot treat. */
export class UnsupportedError extends InputError {}

export function fail(span: Span, message: string, hint?: string): never {
  throw new InputError([{ span, message, hint }]);
}

export function failUsage(message: string, hint?: string): never {
  throw new InputError([{ message, hint }]);
}

export function failOnAny(problems: readonly Problem[]): void {
  if (problems.length > 0) throw new InputError(problems);
}

/** Keeps control and direction-changing characters of users' text from acting on a terminal or an editor. */
export function printable(text: string): string {
  return text.replace(/\t/g, " ").replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, "\uFFFD");
}

export function diagnosticOf({ span, message, hint }: Problem): Diagnostic {
  const position = span ? positionOf(span) : { file: null, line: null, column: null };
  return { ...position, message, ...(hint === undefined ? {} : { hint }) };
}

function render({ span, message, hint }: Problem): string {
  const lines: string[] = [];
  if (span === undefined) {
    lines.push(`scenarc: error: ${message}`);
  } else {
    const { file, line, column } = positionOf(span);
    lines.push(`${file}:${line}:${column}: error: ${message}`, ...excerpt(lineAround(span), column));
  }

  if (hint !== undefined) lines.push(`  hint: ${hint}`);
  return lines.map(printable).join("\n");
}

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\u3000-\u303F\u30FC\uFF01-\uFF60]/gu;

function excerpt(line: string, column: number): string[] {
  if (line.trim() === "") return [];

  const first = Math.max(0, column - EXCERPT_WIDTH + 20);
  const shown = Array.from(line).slice(first, first + EXCERPT_WIDTH);
  const before = shown.slice(0, column - 1 - first).join("");
  const indent = before.replace(/\p{M}/gu, "").replace(WIDE, "  ").replace(/./gsu, " ");
  return [`  ${shown.join("")}`, `  ${indent}^`];
}
