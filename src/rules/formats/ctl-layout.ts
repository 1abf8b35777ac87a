// Joins the lines of a `.ctl` file into statements, and checks their nesting before the parser recurses into it.
import { tokenMatcher, type IToken, type TokenType } from "chevrotain";
import type { Problem } from "../../text/diagnostics.js";
import { spanOfToken, splitLines } from "../../text/grammar.js";
import type { Source } from "../../text/source.js";
import * as token from "./ctl-tokens.js";

const DEEPEST_NESTING = 200;

/**
 * Each statement ends in its one line end. A line that opens with a statement's keyword never continues another,
 * so a missing `)` spoils one statement only.
 */
export function splitStatements(tokens: readonly IToken[]): IToken[][] {
  return Array.from(joinLines(splitLines(tokens, token.LineEnd).flatMap(cutLine)));
}

/** Ends a line after the head of a block, and on both sides of a `}`. */
function cutLine(line: readonly IToken[]): IToken[][] {
  const pieces: IToken[][] = [];
  let piece: IToken[] = [];
  let unclosed = 0;

  for (const next of line) {
    const last = piece.at(-1)?.tokenType;
    const endsHead =
      last === token.OpenBrace || (last === token.Colon && unclosed === 0 && beginsLoop(piece));
    const isCut =
      endsHead || last === token.CloseBrace || is(next, token.CloseBrace) || is(next, token.LineEnd);
    if (isCut && piece.length > 0) {
      piece.push(token.retyped(next, token.LineEnd));
      pieces.push(piece);
      piece = [];
    }
    piece.push(next);
    unclosed += nestingOf(next);
  }
  return pieces;
}

/** Reads no further than the line after the statement that it yields. */
export function* joinLines(lines: Iterable<IToken[]>): Generator<IToken[], undefined> {
  let statement: IToken[] | undefined;
  let unclosed = 0;

  for (const line of lines) {
    if (statement && continues(statement, line[0]!, unclosed)) {
      statement.pop();
      for (const next of line) statement.push(next);
    } else {
      if (statement) yield statement;
      statement = line;
      unclosed = 0;
    }

    for (const next of line) unclosed += nestingOf(next);
  }
  if (statement) yield statement;
}

function continues(statement: readonly IToken[], next: IToken, unclosed: number): boolean {
  const [first, last] = [statement[0]!, statement.at(-2)!];
  if (is(next, token.Opener, token.CloseBrace) || is(last, token.CloseBrace) || opensBlock(statement))
    return false;
  if (unclosed > 0 || is(next, token.OpenBrace)) return true;
  if (is(first, token.Edge) && is(next, token.When, token.Do, token.Goto)) return true;

  // In a pattern, `+` and `*` follow their operand.
  if (holdsPattern(statement)) return is(last, token.Unfinished) && !is(last, token.Repetition);

  // The last word is a name in `edge do` and in `goto when`.
  const isKeyword =
    statement.length > 3 && !is(statement.at(-3), token.Unfinished, token.Goto, token.Dot, token.When);
  if (is(first, token.Edge) && is(last, token.When, token.Do)) return isKeyword;
  if (is(last, token.Needs)) return !is(first, token.Opener, token.Tick, token.Edge, token.State);
  return is(last, token.Unfinished);
}

export function is(found: IToken | undefined, ...types: TokenType[]): boolean {
  return found !== undefined && types.some((type) => tokenMatcher(found, type));
}

function nestingOf(found: IToken): number {
  return (
    Number(is(found, token.Open, token.OpenBracket)) - Number(is(found, token.Close, token.CloseBracket))
  );
}

function beginsLoop(tokens: readonly IToken[]): boolean {
  return is(tokens[0], token.For) && is(tokens[1], token.Name) && is(tokens[2], token.In);
}

export function opensBlock(statement: readonly IToken[]): boolean {
  const last = statement.at(-2);
  return is(last, token.OpenBrace) || (is(last, token.Colon) && beginsLoop(statement));
}

/** Whether the name at `at` begins the events before a `needs`, and so is no keyword, whatever it spells. */
export function listsEvents(tokens: readonly IToken[], at: number): boolean {
  const [first, second, third] = tokens.slice(at, at + 3);
  if (!is(first, token.Name)) return false;
  if (!is(second, token.Needs)) return is(second, token.OpenBracket, token.Comma);
  return !is(third, token.LineEnd, token.Comma, token.Goto, token.When, token.Do);
}

export function holdsPattern(statement: readonly IToken[]): boolean {
  const [first, second, third] = statement;
  if (listsEvents(statement, 0)) return false;
  if (is(first, token.Assume)) return is(second, token.Never) && !listsEvents(statement, 1);
  if (is(first, token.Marked)) return is(second, token.Plant, token.Requirement) && is(third, token.Name);
  return is(first, token.Plant, token.Requirement, token.Never);
}

/** A quantifier or an `if` nests as a parenthesis does, up to the end of the group that it stands in. */
export function nestingProblem(source: Source, statement: readonly IToken[]): Problem | undefined {
  const at = (found: IToken, message: string): Problem => ({ span: spanOfToken(source, found), message });
  const groups: { opening: IToken; depthOutside: number }[] = [];
  const mayChoose = !is(statement[0], token.Opener);
  let depth = 0;

  for (const [index, next] of statement.entries()) {
    // The parser stops here at the latest, and has more to say.
    if (is(next, token.Stray)) return undefined;

    const nesting = nestingOf(next);
    if (nesting > 0) {
      groups.push({ opening: next, depthOutside: depth++ });
    } else if (nesting < 0) {
      const group = groups.pop();
      if (group === undefined) return at(next, `this '${next.image}' closes nothing`);
      depth = group.depthOutside;
    } else if (is(next, token.Quantifier) || (mayChoose && is(next, token.If))) {
      depth++;
    } else if (is(next, token.Aggregate) && is(statement[index + 2], token.In)) {
      depth++;
    }

    if (depth > DEEPEST_NESTING)
      return at(next, `parentheses and quantifiers are nested more than ${DEEPEST_NESTING} deep`);
  }

  const unclosed = groups.at(-1)?.opening;
  return unclosed && at(unclosed, `this '${unclosed.image}' is never closed`);
}
