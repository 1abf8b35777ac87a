// What a winning strategy does that its user should know of.
import type { Problem } from "../../../text/diagnostics.js";
import { answerWarnings } from "./answer-warnings.js";
import { placesAfter, type Board, type Step } from "./board.js";
import { flushGoal, heldFrom, type Goal } from "./goals.js";
import { stepsTo } from "./graph.js";
import type { Narrowed } from "./narrowing.js";
import { neglectWarnings } from "./neglect.js";
import { failuresOf } from "./reach.js";
import type { Course } from "./repair.js";
import type { Atlas } from "./tolls.js";
import { agentOf, channelsOf, listed, runText, signalOf } from "./wording.js";

/** The gravest come first. */
export function warningsOf(draft: Narrowed): Problem[] {
  const { atlas, course } = draft;
  const { board } = atlas;
  const { conduct } = course;
  const taken = new Set(Array.from(conduct.sources, (_, edge) => conduct.step(edge)!));
  const warnings = [
    ...neglectWarnings(draft, taken),
    ...answerWarnings(draft),
    ...remainders(board, course),
    ...board.stepsAt.flatMap((_, agent) => strandings(atlas, course, agent)),
    ...disorder(board, course),
    ...races(board, taken),
    ...unmarkedRetries(board, course, taken),
  ];
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}

function remainders(board: Board, { conduct }: Course): Problem[] {
  return board.game.protocols.flatMap(({ agent: name, places }, agent) =>
    (["assumed", "declared"] as const).flatMap((stop) => {
      const goal = flushGoal(board, agent, stop);
      const [node] = goal ? failuresOf(conduct, goal, conduct.optional) : [];
      if (node === undefined) return [];

      const run = stepsTo(conduct, node);
      const held = heldFrom(board, conduct, node, agent);
      return {
        span: run.findLast((step) => step.agent === agent)?.event.span ?? places[0]!.span,
        message: `if ${name} stops after this, some of ${channelsOf(board, held, "and")} stays in the converter`,
        hint: `the run: ${runText(board, run)}${stop === "assumed" ? `. Mark with 'end' where ${name} may stop` : ""}`,
      };
    }),
  );
}

/** Whether, if the agent stops between two transactions, another is left in one that its data has begun. */
function strandings({ board, manners }: Atlas, { conduct }: Course, agent: number): Problem[] {
  const { protocols } = board.game;
  const mayLeave = protocols[agent]!.places.map(
    ({ stop, events }, place) =>
      stop !== "no" &&
      manners.homes[agent]!.has(place) &&
      (events.length === 0 || events.some(({ kind }) => kind === "send")),
  );
  const isFrom = ({ shares }: Step): boolean =>
    shares.some(({ channel }) => board.lanes[channel]!.isData && board.lanes[channel]!.sender === agent);

  return protocols.flatMap(({ agent: name, places }, other) => {
    const goesOn = ({ event }: Step): boolean => places[event.target]!.stop === "no";
    const fed = board.stepsAt[other]!.flat().filter((step) => !step.isSend && isFrom(step) && goesOn(step));
    const midst = placesAfter(
      board,
      other,
      fed.map(({ event }) => event.target),
      goesOn,
    );
    if (other === agent || midst.size === 0) return [];

    const rest: Goal = {
      kind: "move",
      agent: other,
      silent: agent,
      binds: (graph, node) => mayLeave[graph.cell(node, agent)]!,
      holds: (graph, node) => !midst.has(graph.cell(node, other)),
      isMetBy: () => false,
    };
    const [node] = failuresOf(conduct, rest, conduct.optional);
    if (node === undefined) return [];

    return {
      span: places[conduct.cell(node, other)]!.span,
      message: `if ${agentOf(board, agent)} stops, ${name} may be left in the middle of a transaction`,
      hint: `the run: ${runText(board, stepsTo(conduct, node))}`,
    };
  });
}

function disorder({ game }: Board, { policy }: Course): Problem[] {
  if (policy.keepsOrder) return [];

  const message =
    "each signal keeps its own order, but there are too many ways to mix them to keep that between them";
  return [{ span: game.protocols[0]!.places[0]!.span, message }];
}

/** On a stream, what is given may cross with a send. That is harmless only if both orders end in one place. */
function races(board: Board, taken: ReadonlySet<Step>): Problem[] {
  return [...taken].flatMap((given) => {
    const places = board.stepsAt[given.agent]!;
    const after = (first: Step, second: Step): number | undefined =>
      places[first.event.target]!.find(({ event }) => event.port === second.event.port)?.event.target;
    const crossing = places[given.place]!.filter(
      (sent) =>
        sent.isSend &&
        !sent.event.isImaginary &&
        (after(given, sent) === undefined || after(given, sent) !== after(sent, given)),
    );
    if (given.isSend || crossing.length === 0) return [];

    const name = agentOf(board, given.agent);
    const message = `${name} is given ${signalOf(given)} when it may be sending ${listed(crossing.map(signalOf), "or")}`;
    const retry = crossing.find(({ event }) => event.again);
    if (retry) {
      const { signal } = retry.event.port;
      return {
        span: given.event.span,
        message: `${message}, so on a stream '${signal}' may be doubled or lost`,
        hint: `a retry that crosses the answer looks like the next '${signal}'. Let two signals alternate, as '${signal}0' and '${signal}1' with an answer each, and allow the old one 'again' after its answer`,
      };
    }
    return {
      span: given.event.span,
      message,
      hint: `that is right on ports that wait for both sides, but on a stream the two may cross, and the view of ${name} does not allow them in either order`,
    };
  });
}

/** Data is answered by one of several signals, of which none is handed on, and then the same data follows. */
function unmarkedRetries(board: Board, { conduct }: Course, taken: ReadonlySet<Step>): Problem[] {
  const usual = new Set(
    Array.from(conduct.optional, (isOptional, edge) => !isOptional && conduct.step(edge)),
  );
  const repeated = new Set(board.steps.flatMap(({ event }) => (event.again ? event.port : [])));
  return [...taken].flatMap((data) => {
    if (!data.movesData || repeated.has(data.event.port)) return [];

    const answers = board.stepsAt[data.agent]![data.event.target]!.filter(
      ({ isSend }) => isSend !== data.isSend,
    );
    const isControl = ({ event, movesData }: Step): boolean => !movesData && event.port.carries === undefined;
    const unshared = answers.filter(
      (answer) => isControl(answer) && answer.shares.length === 0 && taken.has(answer),
    );
    const resumes = ({ event }: Step): boolean =>
      board.stepsAt[data.agent]![event.target]!.some((next) => next.event.port === data.event.port);
    if (answers.length < 2 || !answers.every(isControl) || !unshared.some(resumes)) return [];

    // The one signal with which the converter itself asks for the next, such as a clock, is no refusal.
    const [first, second] = unshared.filter(resumes);
    if (data.isSend && (unshared.length < 2 || (!second && usual.has(first)))) return [];

    const name = agentOf(board, data.agent);
    const choice = listed(answers.map(signalOf), "or");
    return {
      span: unshared.findLast(resumes)!.event.span,
      message: data.isSend
        ? `${name} may be given ${choice} for ${signalOf(data)}, and what it sends next counts as new either way`
        : `${name} answers ${signalOf(data)} with ${choice}, and is given the next one either way`,
      hint: `if one of these asks for a retry, mark the repeated ${signalOf(data)} with 'again'`,
    };
  });
}
