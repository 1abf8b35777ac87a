// Reads what an `.hmsc` file says about its signals, apart from any chart.
import type { DataType } from "../../machine/types.js";
import { expansionProblems } from "../../rules/checks/expansion.js";
import { signalRuleProblems } from "../../rules/checks/names.js";
import type { Problem } from "../../text/diagnostics.js";
import { joinSpans, type Word } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { Glue, Part, SignalRule } from "../glue.js";
import type { Outline } from "./hmsc-blocks.js";
import { readMaps } from "./hmsc-maps.js";
import { declarationsOf, listed, MOST_HINTS, unknown } from "./hmsc-names.js";
import { fieldNames, readData } from "./hmsc-types.js";

export interface Named {
  /** What `drop` and `never speculate` name, as `signal` or `signal.field`. Another file may have the signal. */
  readonly named: readonly Word[];
}

const GLUE_STATEMENTS = ["system", "data", "control", "map", "drop", "never", "pred", "require"];

export function glueOf(outline: Outline, problems: Problem[]): Glue & Named {
  const never = listed(outline, "never");
  const dropped = declarationsOf(outline, "drop").flatMap(({ parts }) => parts.map(wordOfPart));
  return {
    data: readData(outline, problems),
    neverSpeculate: new Set(never.map(({ text }) => text)),
    droppable: new Set(dropped.map(({ text }) => text)),
    maps: readMaps(outline, problems),
    rules: readRules(outline, problems),
    named: [...never, ...dropped],
  };
}

function wordOfPart({ signal, field }: Part): Word {
  return field ? { text: `${signal.text}.${field.text}`, span: joinSpans(signal.span, field.span) } : signal;
}

function readRules(outline: Outline, problems: Problem[]): SignalRule[] {
  const predicates = declarationsOf(outline, "pred").map(({ predicate }) => predicate);
  const requirements = declarationsOf(outline, "require");
  for (const check of [signalRuleProblems, expansionProblems])
    for (const problem of check({ predicates, requirements })) problems.push(problem);
  return requirements.map(({ span, formula }) => ({ span, formula, predicates }));
}

/** `signals` are those that some arrow carries. */
export function namedProblems(
  named: readonly Word[],
  signals: ReadonlySet<string>,
  data: ReadonlyMap<string, DataType>,
): Problem[] {
  const problems: Problem[] = [];
  for (const { text, span } of named) {
    const [signal, field] = text.split(".") as [string, string?];
    if (!signals.has(signal) && !data.has(signal))
      problems.push(unknown("signal", { text: signal, span }, signals, problems));
    else if (field !== undefined && !fieldNames(data.get(signal)).includes(field))
      problems.push({ span, ...missingField(signal, field, data) });
  }
  return problems;
}

export function missingField(signal: string, field: string, data: ReadonlyMap<string, DataType>): Problem {
  const fields = fieldNames(data.get(signal));
  const hint =
    fields.length === 0
      ? `only a record has fields, as in 'data ${signal}: { ${field}: u16 }'`
      : (didYouMean(field, fields) ?? `it has ${fields.join(", ")}`);
  return { message: `'${signal}' has no field '${field}'`, hint };
}

/** A misspelt declaration would quietly turn data into a control signal, which carries no value. */
export function uncarriedData(words: readonly Word[], signals: ReadonlySet<string>): Problem[] {
  const declared = new Set(words.map(({ text }) => text));
  const control = [...signals].filter((signal) => !declared.has(signal));
  return words
    .filter(({ text }) => !signals.has(text))
    .slice(0, MOST_HINTS)
    .map(({ text, span }) => ({
      span,
      message: `no arrow carries the data '${text}'`,
      hint: didYouMean(text, control),
    }));
}

export function misplacedInGlue({ declarations, nodes }: Outline): Problem[] {
  const hint =
    "it belongs in a view; glue has 'system', 'data', 'control', 'map', 'drop', 'never speculate', 'pred' and 'require'";
  return [
    ...nodes.map(({ name }) => ({ span: name.span, message: "a glue file has no nodes", hint })),
    ...declarations
      .filter(({ kind }) => !GLUE_STATEMENTS.includes(kind))
      .map(({ kind, span }) => ({
        span,
        message: `a glue file has no ${kind === "branch" ? "edges" : `'${kind}'`}`,
        hint: kind === "branch" ? "to join two signals, begin the line with 'map'" : hint,
      })),
  ];
}
