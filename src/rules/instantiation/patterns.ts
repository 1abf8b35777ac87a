// Writes out the indices and ranges of patterns, and the events that `.` and `not` stand for.
import type { Span } from "../../text/source.js";
import type { Pattern, Prohibition } from "../rules.js";
import type { Reference, WrittenPattern } from "../syntax.js";
import { eventNamed, eventsOf, namesOf } from "./references.js";
import { instanceOf, reject, type Scope } from "./scope.js";

type Other = WrittenPattern & { readonly kind: "other" };

const SEQUENCE_HINT = "events that follow each other are separated by blanks, as in '(open close)*'";

export function patternOf(written: WrittenPattern, scope: Scope): Pattern {
  return expand(written, scope, ({ span }) =>
    reject(span, "only 'never' can speak of any event", SEQUENCE_HINT),
  );
}

export function prohibitionOf(written: WrittenPattern, span: Span, scope: Scope): Prohibition {
  let seesAll = false;
  const pattern = expand(written, scope, (other) => {
    seesAll = true;
    return otherEvents(other, scope);
  });

  if (matchesEmpty(pattern))
    reject(
      span,
      "this pattern matches the empty word, in which every run ends",
      "write '+' in place of '*', or drop a '?'",
    );
  return { pattern, seesAll };
}

function expand(written: WrittenPattern, scope: Scope, other: (written: Other) => Pattern): Pattern {
  switch (written.kind) {
    case "event":
      return eventChoice(written.name, scope);
    case "other":
      return other(written);
    case "repeat":
      return { ...written, body: expand(written.body, scope, other) };
    case "sequence":
    case "choice":
      return { kind: written.kind, parts: written.parts.map((part) => expand(part, scope, other)) };
  }
}

function eventChoice(reference: Reference, scope: Scope): Pattern {
  scope.context.spend(1, reference.span);
  const names = namesOf(reference, scope);
  if (names.length === 0)
    reject(reference.span, `this range is empty${instanceOf(scope)}`, "a pattern needs an event here");

  for (const name of names) eventNamed(name, scope);
  const parts = names.map((name): Pattern => ({ kind: "event", name }));
  return parts.length === 1 ? parts[0]! : { kind: "choice", parts };
}

function otherEvents({ span, except }: Other, scope: Scope): Pattern {
  if (
    except.length === 0 &&
    /[\p{L}\p{N}_\]]/u.test(span.source.text[span.start - 1]!) &&
    /[\p{L}_]/u.test(span.source.text[span.end] ?? "")
  )
    reject(
      span,
      "a '.' between two names would stand for any event",
      `put blanks round it if you mean that; ${SEQUENCE_HINT}`,
    );

  const { events } = scope.context;
  const excepted = eventsOf(except, scope);
  scope.context.spend(events.size, span);
  const parts = [...events].flatMap(([text, event]): Pattern[] =>
    excepted.has(event) ? [] : [{ kind: "event", name: { text, span } }],
  );
  return { kind: "choice", parts };
}

function matchesEmpty(pattern: Pattern): boolean {
  switch (pattern.kind) {
    case "event":
      return false;
    case "repeat":
      return pattern.optional || matchesEmpty(pattern.body);
    case "sequence":
      return pattern.parts.every(matchesEmpty);
    case "choice":
      return pattern.parts.some(matchesEmpty);
  }
}
