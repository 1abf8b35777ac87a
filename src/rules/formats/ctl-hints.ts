// Hints for syntax errors that come from common slips, and from the habits of other notations.
import { tokenMatcher, type IToken } from "chevrotain";
import type { Span } from "../../text/source.js";
import { holdsPattern } from "./ctl-layout.js";
import {
  Assume,
  Controller,
  Delay,
  Edge,
  EventKind,
  For,
  KEYWORDS,
  Marked,
  Needs,
  State,
  Var,
} from "./ctl-tokens.js";

/** The pattern is tried where the parser stopped, and the first that matches wins. */
type Habit = readonly [pattern: RegExp, hint: string];

const ANYWHERE: readonly Habit[] = [
  [/[0-9]+[\p{L}_]/uy, "a name cannot begin with a digit"],
  [/#|\/\*/y, "a comment begins with '//'"],
  [/;/y, "a statement ends with its line, without ';'"],
  [/:=/y, "a definition is written with '='"],
  [/(?<=\[[^[\]\n]{1,40}),/y, "each index has its own brackets, as in 'move[i][j]'"],
  [/(?!\n)\p{Cc}/uy, "this is an invisible control character: remove it"],
];

const IN_NAMES: readonly Habit[] = [[/[-.]\p{L}|["']/uy, "a name holds only letters, digits and '_'"]];

const IN_EVENTS: readonly Habit[] = [...IN_NAMES, [/\p{L}/uy, "events are separated by commas"]];

const IN_PLANTS: readonly Habit[] = [
  [/needs\b/y, "write 'a needs …' for a rule, and 'assume a needs …' for a fact about the plant"],
  [
    /(?<=\b(?:automaton|def|invariant) +)\p{L}/uy,
    "write 'plant Name { … }', 'requirement Name { … }' or 'invariant …'",
  ],
  [/[,.→]|->/y, "events that follow each other are separated by blanks, as in '(open close)*'"],
  [/:/y, "a state machine stands between '{' and '}', and a pattern after '='"],
  [/(?<=\|)\||or\b/y, "a choice in a plant is written with one '|'"],
];

const IN_FORMULAS: readonly Habit[] = [
  [/(?<=[0-9])\.[0-9]/y, "numbers are whole: count in smaller units"],
  [/<[=-]>|(?<=<=)>|[↔⇔]/y, "write 'iff'"],
  [/[=-]>|(?<==)>|[→⇒]/y, "write 'implies'"],
  [/[&∧]/y, "write 'and'"],
  [/[|∨]/y, "write 'or'"],
  [/!(?!=)|[~¬]/y, "write 'not'"],
  [/(?<==)=/y, "equality is written with one '='"],
  [/(?<=<)>|≠/y, "write '!='"],
  [/≤/y, "write '<='"],
  [/≥/y, "write '>='"],
  [/∀|(?<=\b(?:Forall|FORALL|all) +)\p{L}|(?<=\bfor +)all\b/uy, "write 'forall'"],
  [/∃|(?<=\b(?:Exists|EXISTS|exist) +)\p{L}/uy, "write 'exists'"],
  [/(?<=\bpred +[\p{L}\p{N}_]+ *)=/uy, "a predicate without parameters is written 'name()'"],
];

const WITHOUT_KEYWORD: readonly Habit[] = [
  [/(?:and|or|implies|iff)\b|\|/y, "to continue a statement, end its previous line with the operator"],
  [/(?:forall|exists|not)\b/y, "a rule begins with 'require'"],
  [/location\b/y, "write 'state', as in 'state idle initial marked'"],
  [/(?:disc|int|bool)\b/y, "a variable is declared as in 'var x: 0..3 = 0' or 'var b: bool'"],
  [/alg\b/y, "write 'let', as in 'let busy = Motor.running'"],
  [/end\b/y, "a block stands between '{' and '}'"],
  [/(?:initial|when|do|goto)\b/y, "this belongs on the line of its 'state' or 'edge'"],
  [/[\p{L}\p{N}_]+ +(?:need|requires?)\b/uy, "write 'a, b needs CONDITION'"],
];

const IN_EDGES: readonly Habit[] = [
  [
    /(?<=\bdo +[^\s.]{1,60})\./y,
    "a machine assigns only its own variables, and names them without its own name",
  ],
  [/->|→/y, "write 'goto' before a state, and 'implies' in a condition"],
  [/(?<![=<>!])=|[+-]=|\+\+|--/y, "an update is written as in 'do x := x + 1'"],
];

/** For any other fault in a statement that holds one of these words first, or after `assume`. */
const FORMS = new Map([
  [For, "write 'for i in 1..8 { … }', or 'for i in 1..8:' before one statement"],
  [Var, "write 'var x: 0..3 = 0' or 'var b: bool = false'"],
  [State, "write 'state idle', and then 'initial' or 'marked' if it is"],
  [Edge, "write 'edge a, b when x < 3 do x := x + 1 goto idle', in this order"],
  [Marked, "write 'marked CONDITION' or 'marked plant Name = PATTERN'; in a machine, 'state idle marked'"],
  [Delay, "write 'delay from a to b at least 2 at most 5', with one bound or both"],
]);

/** `message` is the parser's, about the token `found` at `span`, in the statement. */
export function syntaxHint(
  statement: readonly IToken[],
  found: IToken,
  span: Span,
  message: string,
): string | undefined {
  if (message.startsWith("expected a name") && KEYWORDS.includes(found.image))
    return `'${found.image}' is a keyword, and cannot be a name`;

  const habit = [...ANYWHERE, ...habitsOf(statement, found)].find(([pattern]) => {
    pattern.lastIndex = span.start;
    return pattern.test(span.source.text);
  });
  return habit?.[1];
}

/** How a statement of this kind is written. */
export function formHint([first, second]: readonly IToken[]): string | undefined {
  return FORMS.get((first!.tokenType === Assume ? second! : first!).tokenType);
}

function habitsOf(statement: readonly IToken[], found: IToken): readonly Habit[] {
  const first = statement[0]!;
  if (found === first) return WITHOUT_KEYWORD;
  if (tokenMatcher(first, Controller)) return IN_NAMES;
  if (tokenMatcher(first, EventKind)) return IN_EVENTS;
  if (tokenMatcher(first, Edge)) return [...IN_EDGES, ...IN_FORMULAS];
  if (
    statement.slice(statement.indexOf(found) + 1).some((later) => tokenMatcher(later, Needs)) &&
    !holdsPattern(statement)
  )
    return IN_EVENTS;
  return holdsPattern(statement) ? IN_PLANTS : IN_FORMULAS;
}
