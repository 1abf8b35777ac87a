// Decides whether a network satisfies a chart, by queries on its composition with the chart's observer.
import type { Chart } from "../../automata/charts/chart.js";
import { compose } from "../../automata/charts/composition.js";
import { observerOf, type Observer, type ObserverState } from "../../automata/charts/observer.js";
import { binary, not } from "../../automata/elaboration/folding.js";
import { constant, type Expression } from "../../automata/expression.js";
import { balanced } from "../../automata/language/precedence.js";
import type { Network } from "../../automata/model.js";
import type { Predicate, Question } from "../../automata/query.js";
import type { Problem } from "../../text/diagnostics.js";
import { ModellingError, type Answer, type Outcome, type Snapshot, type Trace } from "../result.js";

export interface Observed {
  readonly model: Network;
  readonly chart: Chart;
  readonly observer: Observer;
  readonly composed: Network;
}

export type Ask = (network: Network, question: Question) => Promise<Answer>;

export function observe(model: Network, chart: Chart): Observed {
  const observer = observerOf(chart);
  return { model, chart, observer, composed: compose(model, chart, observer) };
}

export async function checkChart(observed: Observed, ask: Ask, warnings: Problem[]): Promise<Outcome> {
  try {
    const { result, reason, trace } = await decide(
      observed,
      (question) => ask(observed.composed, question),
      warnings,
    );
    return {
      result,
      ...(reason !== undefined && { reason }),
      ...(trace && { trace: ofModel(trace, observed) }),
    };
  } catch (error) {
    throw error instanceof ModellingError ? new ModellingError(error, ofModel(error.trace, observed)) : error;
  }
}

async function decide(
  observed: Observed,
  ask: (question: Question) => Promise<Outcome>,
  warnings: Problem[],
): Promise<Outcome> {
  const { chart, observer } = observed;
  const at = (...phases: ObserverState["phase"][]): Predicate => inPhases(observed, phases);
  const accountOf = ({ trace }: Outcome): string | undefined =>
    observer[Number(trace?.final.locations["#"])]?.account;
  if (chart.kind === "existential") return ask({ kind: "E<>", predicate: at("matched") });

  const activation = await ask({ kind: "E<>", predicate: at("activated") });
  if (activation.result === "violated") {
    const { text, span } = chart.name;
    warnings.push({ span, message: `the prechart of '${text}' can never happen, so the chart asks nothing` });
    return { result: "satisfied" };
  }
  if (activation.result !== "satisfied") return activation;

  const { holds, fails } = at("violated");
  const safety = await ask({ kind: "A[]", predicate: { holds: fails, fails: holds } });
  if (safety.result === "violated") return { ...safety, reason: accountOf(safety)! };
  if (safety.result !== "satisfied") return safety;

  const liveness = await ask({
    kind: "-->",
    premise: at("activated"),
    consequence: at("prechart", "released"),
  });
  if (liveness.result !== "violated") return liveness;

  const awaited = accountOf(liveness);
  return { ...liveness, reason: `the main chart never ends${awaited ? `: it waits for ${awaited}` : ""}` };
}

function inPhases(
  { model, chart, observer }: Observed,
  phases: readonly ObserverState["phase"][],
): Predicate {
  const places = observer.flatMap(({ phase }, location): Expression[] =>
    phases.includes(phase) ? [{ kind: "at", process: model.processes.length, location }] : [],
  );
  const discrete = balanced([constant(0), ...places], (left, right) =>
    binary("||", left, right, chart.name.span),
  );
  return { holds: [{ discrete, clocks: [] }], fails: [{ discrete: not(discrete), clocks: [] }] };
}

/** The observer's steps take no time, so they can be left out. */
function ofModel(trace: Trace, { model, composed }: Observed): Trace {
  const hidden = new Set([
    composed.processes.at(-1)!.name,
    ...composed.variables.slice(model.variables.length).map(({ name }) => name),
    ...composed.clocks.slice(model.clocks.length),
  ]);
  const shown = <Value>(record: Readonly<Record<string, Value>>): Record<string, Value> =>
    Object.fromEntries(Object.entries(record).filter(([name]) => !hidden.has(name)));
  const snapshotOf = ({ locations, variables, clocks }: Snapshot): Snapshot => ({
    locations: shown(locations),
    variables: shown(variables),
    clocks: shown(clocks),
  });
  const stepsBefore = (end?: number): Trace["steps"] =>
    trace.steps.slice(0, end).filter(({ edges }) => !hidden.has(edges[0]?.process ?? ""));

  const { initial, final, loop, premise, failing } = trace;
  return {
    ...trace,
    initial: snapshotOf(initial),
    steps: stepsBefore().map((step) => ({ ...step, changes: shown(step.changes) })),
    final: snapshotOf(final),
    ...(loop !== undefined && { loop: stepsBefore(loop).length }),
    ...(premise !== undefined && { premise: stepsBefore(premise).length }),
    ...(failing && { failing: hidden.has(failing[0]?.process ?? "") ? [] : failing }),
  };
}
