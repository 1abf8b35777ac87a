// Tells the kind of a query from its outline, by the "Query Syntax" page of UPPAAL's manual, and parses its terms.
import type { IToken } from "chevrotain";
import type { Span } from "../../text/source.js";
import type { Game } from "../query.js";
import { Faults } from "./faults.js";
import { modelParser } from "./parser.js";
import type { Term, Unsupported } from "./syntax.js";
import { endOfToken, tokenise } from "./tokens.js";

const PATHS = ["E<>", "A[]", "E[]", "A<>"] as const;

export type QuerySyntax =
  | { readonly kind: (typeof PATHS)[number]; readonly condition: Term }
  | { readonly kind: "-->"; readonly premise: Term; readonly consequence: Term }
  | { readonly kind: "sup" | "inf"; readonly where: Term | undefined; readonly measures: readonly Term[] }
  | {
      readonly kind: "control";
      readonly objective: Game["objective"];
      readonly keep?: Term;
      readonly goal?: Term;
      readonly fastest?: true;
    }
  | Unsupported;

const UNTIL = "'until' queries without 'control:'";
const QUANTIFIERS = ["forall", "exists", "sum"];
const WORD_OPERATORS = ["and", "or", "xor", "not", "imply"];

/** The queries that we do not answer, by their first tokens with a space after each. */
const OTHERS: readonly (readonly [RegExp, string])[] = [
  [/^E < > control : /, "cooperative games ('E<> control')"],
  [/^\{ .*?\} control : /, "games with partial observation"],
  [/^control_t \* \(.*?\) : /, "'control_t*' queries with time limits"],
  [/^(Pr (\[|\()|Pmax |E \[ [^\]]*<= )/, "statistical queries"],
  [/^simulate (\d+ )?\[/, "'simulate' queries"],
  [/^sat : /, "'sat' queries"],
  [/^(strategy \S+ = |(load|save)Strategy |(min|max)(E|Pr) )/, "strategies"],
  [/ (under|imitate) [\p{L}_]\S* $/u, "queries under a strategy"],
  [/^bounds [{:]/, "'bounds' queries"],
  [/^A \[ (?!\]).* [UW] .*\] $/, UNTIL],
  [/^[AE] (\[ \]|< >) [*+] /, "the quantifiers with '*' and '+'"],
  [/. [AE] (\[ \]|< >) /, "nested path quantifiers"],
];

/** The kind of the query, if it starts with a path quantifier. */
export function pathOf(tokens: readonly IToken[]): (typeof PATHS)[number] | undefined {
  const start = tokens.slice(0, 3).map(({ image }) => image);
  return start.length < 3 ? undefined : PATHS.find((path) => path === start.join(""));
}

/** What the query is called in the plural, if it is of a kind that we do not answer. */
export function otherKindOf(tokens: readonly IToken[]): string | undefined {
  const outline = tokens.map(({ image }) => `${image} `).join("");
  return OTHERS.find(([pattern]) => pattern.test(outline))?.[1];
}

/** The span holds at least one token. */
export function parseQuery(whole: Span): QuerySyntax {
  const tokens = tokenise(whole);
  const first = tokens[0]!;
  const span = { ...whole, start: first.startOffset };
  const after = (last: IToken): Span => ({ ...span, start: endOfToken(last) });
  const parser = modelParser();

  const named = first.image === "strategy" && tokens[2]?.image === "=" ? 3 : 0;
  if (tokens[named]?.image === "control" && tokens[named + 1]?.image === ":")
    return parseGame(tokens.slice(named + 2), span);
  if (["control_t", "*", ":"].every((image, k) => tokens[named + k]?.image === image))
    return asFastest(parseGame(tokens.slice(named + 3), span), span);

  const what = otherKindOf(tokens);
  if (what !== undefined) return { kind: "unsupported", what, span };

  const path = pathOf(tokens);
  if (path !== undefined) return { kind: path, condition: parser.readTerm(after(tokens[2]!)) };

  const kind = first.image;
  if ((kind === "sup" || kind === "inf") && [":", "{"].includes(tokens[1]?.image ?? ""))
    return { kind, ...parser.readMeasures(after(first)) };

  const arrow = tokens.findIndex(({ image }, i) => image === "--" && tokens[i + 1]?.image === ">");
  if (arrow < 0) {
    const message = "a query starts with E<>, A[], E[], A<>, sup or inf, or has --> in it";
    throw new Faults([
      { span, message, hint: "to ask whether a condition can be reached, put E<> before it" },
    ]);
  }
  return {
    kind: "-->",
    premise: parser.readTerm({ ...span, end: tokens[arrow]!.startOffset }),
    consequence: parser.readTerm(after(tokens[arrow + 1]!)),
  };
}

/** The tokens are those after `control:`. */
function parseGame(tokens: readonly IToken[], span: Span): QuerySyntax {
  const what = otherKindOf(tokens);
  if (what !== undefined && what !== UNTIL) return { kind: "unsupported", what, span };

  const between = (before: IToken, next?: IToken): Term =>
    modelParser().readTerm({ ...span, start: endOfToken(before), end: next?.startOffset ?? span.end });
  const path = pathOf(tokens);
  if (path === "A[]") return { kind: "control", objective: path, keep: between(tokens[2]!) };
  if (path === "A<>") return { kind: "control", objective: path, goal: between(tokens[2]!) };

  const until = what === UNTIL ? untilAmong(tokens.slice(2, -1)) : undefined;
  if (until === undefined)
    throw new Faults([{ span, message: "after 'control:' comes A[] p, A<> p, A[p U q] or A[p W q]" }]);
  return {
    kind: "control",
    objective: until.image === "U" ? "U" : "W",
    keep: between(tokens[1]!, until),
    goal: between(until, tokens.at(-1)),
  };
}

function asFastest(game: QuerySyntax, span: Span): QuerySyntax {
  if (game.kind !== "control") return game;
  if (game.objective === "A<>" || game.objective === "U") return { ...game, fastest: true };
  throw new Faults([{ span, message: "'control_t*' needs a goal that must be reached: A<> q or A[p U q]" }]);
}

/** `U` and `W` may be names too, but a name never follows an operand. */
function untilAmong(tokens: readonly IToken[]): IToken | undefined {
  const opensBinder: boolean[] = [];
  let followsOperand = false;
  for (const [k, token] of tokens.entries()) {
    const { image } = token;
    if (followsOperand && opensBinder.length === 0 && (image === "U" || image === "W")) return token;

    if (image === "(" || image === "[")
      opensBinder.push(QUANTIFIERS.includes(tokens[k - 1]?.image ?? "") && tokens[k + 2]?.image === ":");
    followsOperand =
      image === ")" || image === "]"
        ? !opensBinder.pop()
        : /^[\p{L}\p{N}_]/u.test(image) && !WORD_OPERATORS.includes(image);
  }
  return undefined;
}
