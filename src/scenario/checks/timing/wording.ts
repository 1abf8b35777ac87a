// Words a contradiction: the few rules that take part, and the sum that shows it.
import { describeLine } from "../../../text/source.js";
import type { HmscNode } from "../../hmsc.js";
import type { Finding } from "../finding.js";
import type { Least, Scale } from "./durations.js";
import type { Rule } from "./rules.js";
import type { Losses } from "./search.js";
import type { Bound, Reason } from "./zone.js";

const MOST_NAMED = 5;
const MOST_SHOWN = 12;

type Term = Exclude<Reason, readonly unknown[]>;

/** Bounds that add up to more than nothing around a cycle. There are several where cases had to be told apart. */
export type Contradiction = readonly (readonly Term[])[];

/** What ruled out the last cases, and what had ruled out the other intervals of the same rules. */
export function contradictionOf(losses: Losses | undefined): Contradiction {
  const sums = (losses?.cycles ?? []).map(termsOf);
  const unions = new Set(rulesOf(sums).filter(({ ranges }) => ranges.length > 1));
  for (let loss = losses?.earlier; loss !== undefined && unions.size > 0; loss = loss.earlier) {
    for (const terms of loss.cycles.map(termsOf))
      if (terms.some(({ rule }) => unions.has(rule))) sums.push(terms);
  }
  return sums;
}

/** In the order of the source. */
export function rulesOf(sums: Contradiction): Rule[] {
  const rules = new Set(sums.flatMap((terms) => terms.map(({ rule }) => rule)));
  return [...rules].sort((a, b) => a.span.start - b.span.start);
}

export function contradictionFinding(sums: Contradiction, scale: Scale): Finding {
  const rules = rulesOf(sums);
  const { span } = sums[0]!.find(({ end }) => end === "high")?.rule ?? rules[0]!;
  const texts = [...new Set(sums.map((terms) => sumOf(terms, scale)))];

  const titles = rules.slice(0, MOST_NAMED).map(({ title }) => title);
  if (rules.length > MOST_NAMED) titles.push(`${rules.length - MOST_NAMED} more`);
  const subject =
    titles.length === 1
      ? `${titles[0]} cannot hold`
      : `${titles.slice(0, -1).join(", ")} and ${titles.at(-1)} contradict each other`;
  return {
    span,
    message: texts.length === 1 ? `${subject}: ${texts[0]}` : `${subject} in each of ${texts.length} cases`,
    steps: [
      ...rules.slice(0, MOST_SHOWN).map(({ span, description }) => ({ span, message: description })),
      ...texts
        .slice(0, MOST_SHOWN)
        .map((text) => ({ span, message: `${texts.length > 1 ? "in one case" : "so"} ${text}` })),
    ],
    repair: `allow more time on ${describeLine(span)}${rules.length > 1 ? ", or ask for less in the others" : ""}`,
  };
}

export function loopFinding({ span, title, description }: Rule, repeated: HmscNode): Finding {
  return {
    span,
    message: `${title} has an upper bound, but spans a loop (${describeLine(repeated.span)}) that may run any number of times`,
    steps: [
      { span, message: description },
      { span: repeated.span, message: "in between, this may be repeated without limit" },
    ],
    repair: "drop the upper bound, limit the rounds of the loop, or constrain one round",
  };
}

function termsOf({ reason }: Bound): Term[] {
  const terms: Term[] = [];
  const waiting = reason ? [reason] : [];
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    if ("rule" in next) terms.push(next);
    else waiting.push(next[1], next[0]);
  }
  return terms;
}

/** "at least 1 + 2 = 3 has to pass within at most 2". */
function sumOf(terms: readonly Term[], scale: Scale): string {
  const side = (end: Term["end"], sign: bigint, strictly: string, loosely: string): string => {
    const parts = terms.filter((term) => term.end === end).map(({ least }) => least);
    return `${parts.some(({ isStrict }) => isStrict) ? strictly : loosely} ${addition(parts, sign, scale)}`;
  };
  return `${side("low", 1n, "more than", "at least")} has to pass in ${side("high", -1n, "less than", "at most")}`;
}

function addition(parts: readonly Least[], sign: bigint, scale: Scale): string {
  const values = parts.map(({ value }) => sign * value).filter((value) => value !== 0n);
  const total = scale.write(values.reduce((sum, value) => sum + value, 0n));
  if (values.length <= 1) return total;

  const counts = new Map<bigint, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const summands = [...counts].map(([value, count]) => (count > 1 ? `${count} * ` : "") + scale.write(value));
  return `${[...summands.slice(0, MOST_SHOWN), ...(counts.size > MOST_SHOWN ? ["..."] : [])].join(" + ")} = ${total}`;
}
