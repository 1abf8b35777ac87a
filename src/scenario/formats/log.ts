// Reads a recorded run: JSON Lines, a JSON array, or what `simulate --json` prints.
import { fail, failOnAny, type Problem } from "../../text/diagnostics.js";
import type { Source, Span } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";

export interface LoggedEvent {
  readonly agent: string;
  readonly action: "send" | "receive";
  readonly peer: string;
  readonly signal: string;
  /** The label before a repair tagged it, or null for a message that the repair added. */
  readonly drawn: string | null | undefined;
  readonly span: Span;
}

const ACTIONS = ["send", "receive"];
const FIELDS = ["agent", "action", "peer", "signal"] as const;
const EXAMPLE = 'an event is written as {"agent": "A", "action": "send", "peer": "B", "signal": "request"}';

export function readLog(source: Source): LoggedEvent[] {
  const events: LoggedEvent[] = [];
  const problems: Problem[] = [];
  for (const span of entriesOf(source)) {
    const event = eventAt(span);
    if ("message" in event) problems.push(event);
    else events.push(event);
  }
  failOnAny(problems);
  return events;
}

function entriesOf(source: Source): Span[] {
  const { text } = source;
  const lines: Span[] = [];
  for (const { index: start, 0: line } of text.matchAll(/\S[^\n]*/g))
    lines.push({ source, start, end: start + line.length });

  const [first] = lines;
  if (first === undefined) return [];

  const whole = parse(text);
  if (Array.isArray(whole)) return partsOf(source, first.start);
  if (isRecord(whole) && "agent" in whole) return [{ ...first, end: text.length }];
  if (isRecord(whole) && Array.isArray(whole.trace)) {
    const trace = partsOf(source, first.start).findLast(({ start }) => text.startsWith('"trace"', start));
    if (trace !== undefined) return partsOf(source, text.indexOf("[", trace.start));
  }
  if (isRecord(whole) && (lines.length > 1 || "status" in whole))
    fail(first, "this object has no list 'trace' of events", EXAMPLE);
  if (whole instanceof SyntaxError && /^[[{]\s*$|^\[\s*\{/.test(text.slice(first.start, first.end))) {
    const start = Number(/at position (\d+)/.exec(whole.message)?.[1] ?? first.start);
    fail({ source, start, end: start }, "the log is not valid JSON");
  }
  return lines;
}

/** The items or members of the valid array or object that opens at `opening`. `JSON.parse` gives no positions. */
function partsOf(source: Source, opening: number): Span[] {
  const { text } = source;
  const parts: Span[] = [];
  let start: number | undefined;
  for (let at = opening + 1, depth = 1; depth > 0; at++) {
    const character = text[at]!;
    if (character === "]" || character === "}") depth--;
    if (depth === 0 || (depth === 1 && character === ",")) {
      if (start !== undefined) parts.push({ source, start, end: at });
      start = undefined;
    } else if (character > " ") start ??= at;

    if (character === "[" || character === "{") depth++;
    if (character === '"') for (at++; text[at] !== '"'; at++) if (text[at] === "\\") at++;
  }
  return parts;
}

function eventAt(span: Span): LoggedEvent | Problem {
  const entry = parse(span.source.text.slice(span.start, span.end));
  if (entry instanceof SyntaxError) return { span, message: "this line is not valid JSON", hint: EXAMPLE };
  if (!isRecord(entry)) return { span, message: "an event has to be a JSON object", hint: EXAMPLE };

  const bad = FIELDS.find((field) => typeof entry[field] !== "string");
  if (bad !== undefined) {
    const message = bad in entry ? `'${bad}' has to be a string` : `this event has no '${bad}'`;
    return { span, message, hint: EXAMPLE };
  }

  const { agent, action, peer, signal } = entry as Record<(typeof FIELDS)[number], string>;
  if (action !== "send" && action !== "receive")
    return {
      span,
      message: `the action has to be 'send' or 'receive', not '${action}'`,
      hint: didYouMean(action, ACTIONS),
    };

  const drawn = typeof entry.drawn === "string" || entry.drawn === null ? entry.drawn : undefined;
  return { agent, action, peer, signal, drawn, span };
}

/** The value, or else the error. */
function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    return error;
  }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Error);
}
