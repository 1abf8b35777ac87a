// The comments by which a `.mona` file declares events and plants, and which MONA itself passes over.
import type { Problem } from "../../../text/diagnostics.js";
import type { Word } from "../../../text/source.js";
import { didYouMean } from "../../../text/suggest.js";
import { abandon, attempt } from "./fault.js";
import type { DeclaredEvent, Predicate, Program, Variable } from "./program.js";
import type { Scope } from "./scope.js";

const HEADINGS = ["controllable", "uncontrollable", "plant"];
const HEADING = /^(?:#+[ \t]*|\/\*+\s*)([A-Za-z]+)[ \t]*:/;

interface Directive {
  readonly heading: string;
  readonly comment: Word;
  readonly names: readonly Word[];
}

export interface Findings {
  readonly problems: Problem[];
  readonly warnings: Problem[];
}

export function eventsAndPlants(
  comments: readonly Word[],
  scope: Scope,
  extent: Variable | undefined,
  { problems, warnings }: Findings,
): Pick<Program, "events" | "plants"> {
  const directives = comments.flatMap((comment) => directiveOf(comment, warnings) ?? []);
  if (directives.every(({ heading }) => heading === "plant")) {
    for (const { comment } of directives)
      warnings.push({ span: comment.span, message: "no events are declared, so this names no plant" });
    return { events: [], plants: [] };
  }

  const events = new Map<Variable, DeclaredEvent>();
  const plants = new Set<Predicate>();
  const addEvent = (name: Word, controllable: boolean): void => {
    const { text, span } = name;
    const meaning = scope.meaningOf(name);
    if (meaning.kind !== "variable" || meaning.variable.order !== 2 || meaning.variable === extent)
      abandon(span, `'${text}' cannot be an event`, "an event is a free 'var2' of its own");
    if (events.has(meaning.variable)) abandon(span, `the event '${text}' is already declared`);
    events.set(meaning.variable, { variable: meaning.variable, controllable, span });
  };

  for (const { heading, comment, names } of directives) {
    if (names.length === 0)
      problems.push({ span: comment.span, message: `expected names after '${heading}:'` });
    for (const name of names) {
      attempt(problems, () =>
        heading === "plant" ? plants.add(plantOf(name, scope)) : addEvent(name, heading === "controllable"),
      );
    }
  }

  for (const variable of problems.length === 0 ? scope.globals.keys() : []) {
    if (variable === extent || events.has(variable)) continue;
    problems.push({
      span: variable.name.span,
      message: `'${variable.name.text}' is free, but is no event`,
      hint: "bind it by a quantifier, or list it after '# controllable:' or '# uncontrollable:'",
    });
  }
  return { events: [...events.values()], plants: [...plants] };
}

function directiveOf(comment: Word, warnings: Problem[]): Directive | undefined {
  const { source, start } = comment.span;
  const [opening, heading] = HEADING.exec(comment.text) ?? [];
  if (opening === undefined || heading === undefined) return undefined;

  if (!HEADINGS.includes(heading)) {
    const hint = didYouMean(heading, HEADINGS);
    if (hint) warnings.push({ span: comment.span, message: `'${heading}:' declares nothing`, hint });
    return undefined;
  }

  const list = comment.text.slice(opening.length).split(/#|\*+\/$/, 1)[0]!;
  const names = Array.from(list.matchAll(/[^\s,;]+/g), ({ 0: text, index }) => {
    const offset = start + opening.length + index;
    return { text, span: { source, start: offset, end: offset + text.length } };
  });
  return { heading, comment, names };
}

function plantOf(name: Word, scope: Scope): Predicate {
  const meaning = scope.meaningOf(name);
  if (meaning.kind === "predicate" && meaning.predicate.parameters.length === 0) return meaning.predicate;
  return abandon(name.span, `'${name.text}' cannot be a plant`, "a plant is a predicate without parameters");
}
