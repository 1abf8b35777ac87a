// Joins the lines of a `.ctl` file into statements, and checks their nesting before the parser recurses into it.
import { tokenMatcher, type IToken } from "chevrotain";
import type { Problem } from "../../text/diagnostics.js";
import { spanOfToken, splitLines } from "../../text/grammar.js";
import type { Source } from "../../text/source.js";
import { Close, LineEnd, Open, Opener, Plant, Plus, Quantifier, Unfinished } from "./ctl-tokens.js";

const DEEPEST_NESTING = 200;

/**
 * Each statement ends in its one line end. A line that opens with a statement's keyword never continues another,
 * so a missing `)` spoils one statement only.
 */
export function splitStatements(tokens: readonly IToken[]): IToken[][] {
  return Array.from(joinLines(splitLines(tokens, LineEnd)));
}

/** Reads no further than the line after the statement that it yields. */
export function* joinLines(lines: Iterable<IToken[]>): Generator<IToken[], undefined> {
  let statement: IToken[] | undefined;
  let unclosed = 0;

  for (const line of lines) {
    if (statement && !tokenMatcher(line[0]!, Opener) && (unclosed > 0 || endsInOperator(statement))) {
      statement.pop();
      for (const token of line) statement.push(token);
    } else {
      if (statement) yield statement;
      statement = line;
      unclosed = 0;
    }

    for (const { tokenType } of line) unclosed += Number(tokenType === Open) - Number(tokenType === Close);
  }
  if (statement) yield statement;
}

function endsInOperator(statement: readonly IToken[]): boolean {
  const last = statement.at(-2)!;

  // In a plant, `+` follows its operand.
  if (last.tokenType === Plus) return statement[0]!.tokenType !== Plant;
  return tokenMatcher(last, Unfinished);
}

/** A quantifier nests as a parenthesis does, up to the end of the group that it stands in. */
export function nestingProblem(source: Source, statement: readonly IToken[]): Problem | undefined {
  const at = (token: IToken, message: string): Problem => ({ span: spanOfToken(source, token), message });
  const groups: { opening: IToken; depthOutside: number }[] = [];
  let depth = 0;

  for (const token of statement) {
    if (token.tokenType === Open) {
      groups.push({ opening: token, depthOutside: depth++ });
    } else if (token.tokenType === Close) {
      const group = groups.pop();
      if (group === undefined) return at(token, "this ')' closes nothing");
      depth = group.depthOutside;
    } else if (tokenMatcher(token, Quantifier)) {
      depth++;
    }

    if (depth > DEEPEST_NESTING)
      return at(token, `parentheses and quantifiers are nested more than ${DEEPEST_NESTING} deep`);
  }

  const unclosed = groups.at(-1);
  return unclosed && at(unclosed.opening, "this '(' is never closed");
}
