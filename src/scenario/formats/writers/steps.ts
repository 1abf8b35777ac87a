// What PlantUML, Mermaid and mscgen can all draw: arrows, notes and nested blocks, from top to bottom.
import type { Problem } from "../../../text/diagnostics.js";
import type { Span } from "../../../text/source.js";
import type { Fragment, Message, Participant } from "../../diagram.js";
import { OUTSIDE } from "../../msc.js";

export type Step = Stroke | Remark | Block;

export interface Stroke extends Message {
  /** How many steps lower it arrives, in a notation that can slope. */
  readonly descent?: number;
}

/** A `reference` has no definition, and so is an action. A note without text only takes up room. */
export interface Remark {
  readonly kind: "note" | "reference";
  readonly span: Span;
  readonly text: string;
  /** If it is empty, over all participants. */
  readonly over: readonly string[];
}

export interface Block {
  readonly kind: Fragment["kind"];
  readonly span: Span;
  /** The guard of a loop says how often it runs. */
  readonly operands: readonly { readonly guard: string; readonly steps: readonly Step[] }[];
}

export interface Outline {
  readonly title: string | undefined;
  readonly participants: readonly Participant[];
  readonly steps: readonly Step[];
}

export type Arrow = Pick<Stroke, "from" | "to" | "label" | "manner" | "descent">;

export function blockOf(kind: Block["kind"], span: Span, guard: string, steps: readonly Step[]): Block {
  return { kind, span, operands: [{ guard, steps }] };
}

export function isBlock(step: Step): step is Block {
  return "operands" in step;
}

/** The outermost participants under a remark. */
export function extentOf({ participants }: Outline, { over }: Remark): string[] {
  const names = participants
    .map(({ name }) => name)
    .filter((name) => over.length === 0 || over.includes(name));
  return names.length <= 2 ? names : [names[0]!, names.at(-1)!];
}

/** What a reference without a definition means. */
export function actionsOf({ span, text, over }: Remark): Message[] {
  return over.map((agent) => ({ kind: "message", from: agent, to: agent, label: text, span }));
}

/** In place of a lost or found message. */
export function noteFor({ from, to, label, span }: Message, warnings: Warnings): Remark {
  const [fate, agent] = from === OUTSIDE ? ["found", to] : ["lost", from];
  warnings.add(span, `this notation has no ${fate} messages, so this one is written as a note`);
  return { kind: "note", span, text: `${fate}: ${label}`.trimEnd(), over: [agent] };
}

/** What is written twice is warned of once. */
export class Warnings {
  readonly problems: Problem[] = [];
  private readonly seen = new Set<string>();

  add(span: Span, message: string, hint?: string): void {
    const key = `${span.source.name}:${span.start}:${message}`;
    if (!this.seen.has(key)) this.problems.push({ span, message, hint });
    this.seen.add(key);
  }
}
