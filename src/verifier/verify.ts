// Answers the queries of a network or, if there are none, explores it for modelling errors.
import type { Network } from "../automata/model.js";
import type { Query, Question } from "../automata/query.js";
import { clockBounds, initialState, locationsIn } from "../automata/state.js";
import type { Counts } from "../search/reachability.js";
import { diagnosticOf, fail } from "../text/diagnostics.js";
import { describeLimit, LimitError, type Watch } from "../text/limits.js";
import { checkExtremes } from "./extremes.js";
import { checkGame } from "./games/control.js";
import { Inquiry } from "./inquiry.js";
import { pathWithin, unansweredPremise } from "./liveness.js";
import type { Outcome, Trace, Verdict, Verification } from "./result.js";
import { checkSafety, familyOf, isSafety } from "./safety.js";
import { outcomeOfFailure, unsupported } from "./undecided.js";

export const GRAVEST_FIRST: readonly Verdict[] = ["violated", "unknown", "unsupported"];

/** A modelling error is thrown, and a limit leaves what is still open unknown. */
export async function verifyNetwork(
  network: Network,
  queries: readonly Query[],
  watch: Watch,
  onProgress?: (stats: Verification["stats"]) => void,
): Promise<Verification> {
  const began = performance.now();
  const statsOf = ({ explored, stored }: Counts): Verification["stats"] => ({
    explored,
    stored,
    seconds: Math.round(performance.now() - began) / 1000,
  });
  const inquiry = new Inquiry(network, watch, onProgress && ((counts) => onProgress(statsOf(counts))));

  if (queries.length === 0) {
    const { result: status, ...rest } = await explore(inquiry).catch(outcomeOfFailure);
    return { status, ...rest, queries: [], stats: statsOf(inquiry.counts) };
  }

  const outcomes = new Map<Question, Outcome>();
  for (const group of groupsOf(queries)) {
    const spent = watch();
    try {
      expectInitialState(network);
      await check(inquiry, group, (question, outcome) => outcomes.set(question, outcome));
    } catch (error) {
      const outcome: Outcome =
        spent && error instanceof LimitError
          ? { result: "unknown", reason: `${describeLimit(spent)} before its turn` }
          : outcomeOfFailure(error);
      for (const question of group) if (!outcomes.has(question)) outcomes.set(question, outcome);
    }
  }

  const answers = queries.map((query) => ({ formula: query.formula, ...outcomes.get(query)! }));
  const status = GRAVEST_FIRST.find((verdict) => answers.some(({ result }) => result === verdict));
  return { status: status ?? "satisfied", queries: answers, stats: statsOf(inquiry.counts) };
}

async function explore(inquiry: Inquiry): Promise<Outcome> {
  expectInitialState(inquiry.behaviour.network);
  await inquiry.search({ observed: [], visit: () => false });
  return { result: "satisfied" };
}

/** Those of a group are answered together. */
function groupsOf(questions: readonly Question[]): Question[][] {
  const groups = new Map<string | Question, Question[]>();
  for (const question of questions) {
    const key = (isSafety(question) ? familyOf(question) : undefined) ?? question;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(question);
  }
  return [...groups.values()];
}

async function check(
  inquiry: Inquiry,
  group: readonly Question[],
  answer: (question: Question, outcome: Outcome) => void,
): Promise<void> {
  const question = group[0]!;
  const judge = (trace: Trace | undefined, witnessed: Verdict, otherwise: Verdict): void =>
    answer(question, trace ? { result: witnessed, trace } : { result: otherwise });

  switch (question.kind) {
    case "E<>":
    case "A[]":
      return checkSafety(inquiry, group.filter(isSafety), answer);
    case "E[]":
      return judge(await pathWithin(inquiry, question.predicate.holds), "satisfied", "violated");
    case "A<>":
      return judge(await pathWithin(inquiry, question.predicate.fails), "violated", "satisfied");
    case "-->":
      return judge(
        await unansweredPremise(inquiry, question.premise, question.consequence),
        "violated",
        "satisfied",
      );
    case "control":
      return answer(question, await checkGame(inquiry, question));
    case "sup":
    case "inf":
      return answer(question, await checkExtremes(inquiry, question));
    case "unsupported":
      return answer(question, unsupported(diagnosticOf(question.reason)));
  }
}

/** Without one, every `A[]` would hold. */
function expectInitialState(network: Network): void {
  const state = initialState(network);
  locationsIn(network, state).forEach(({ invariant, name, span }, process) => {
    if (clockBounds(invariant, state)?.every(({ bound, strict }) => bound >= Number(strict))) return;
    fail(
      span,
      `the invariant of ${network.processes[process]!.name}.${name} does not hold in the initial state`,
    );
  });
}
