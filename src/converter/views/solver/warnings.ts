// What a winning strategy does that its user should know of.
import type { Port } from "../../../machine/machine.js";
import type { Problem } from "../../../text/diagnostics.js";
import { isMade, type Board, type Step } from "./board.js";
import { flushGoal } from "./goals.js";
import { pathTo, treeFrom, type Graph } from "./graph.js";
import { failuresOf } from "./reach.js";
import type { Course } from "./repair.js";
import type { Atlas } from "./tolls.js";
import { agentOf, channelsOf, listed, runText, signalOf } from "./wording.js";

export function warningsOf(atlas: Atlas, course: Course): Problem[] {
  const { board } = atlas;
  const { conduct } = course;
  const taken = new Set(Array.from(conduct.sources, (_, edge) => conduct.step(edge)!));
  const warnings = [
    ...remainders(board, course),
    ...disorder(board, course),
    ...changedAnswers(atlas, course),
    ...earlyAnswers(atlas, course),
    ...races(board, taken),
    ...unusedData(board, taken),
    ...unmarkedRetries(board, taken),
  ];
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}

function remainders(board: Board, { conduct }: Course): Problem[] {
  return board.game.protocols.flatMap(({ agent: name, places }, agent) =>
    (["assumed", "declared"] as const).flatMap((stop) => {
      const goal = flushGoal(board, agent, stop);
      const [node] = goal ? failuresOf(conduct, goal, conduct.optional) : [];
      if (node === undefined) return [];

      const run = runTo(conduct, node);
      const held = heldFrom(board, conduct, node, agent);
      return {
        span: run.findLast((step) => step.agent === agent)?.event.span ?? places[0]!.span,
        message: `if ${name} stops after this, some of ${channelsOf(board, held, "and")} stays in the converter`,
        hint: `the run: ${runText(board, run)}${stop === "assumed" ? `. Mark with 'end' where ${name} may stop` : ""}`,
      };
    }),
  );
}

function runTo(graph: Graph, node: number): Step[] {
  return pathTo(graph, treeFrom(graph, 0), node).map((edge) => graph.step(edge)!);
}

/** The channels that hold data of an agent. */
function heldFrom({ lanes }: Board, graph: Graph, node: number, agent: number): number[] {
  return [...lanes.keys()].filter((channel) => {
    const { isData, sender, cell } = lanes[channel]!;
    return isData && sender === agent && graph.cell(node, cell) > 0;
  });
}

function disorder({ game }: Board, { policy }: Course): Problem[] {
  if (policy.keepsOrder) return [];

  const message =
    "each signal keeps its own order, but there are too many ways to mix them to keep that between them";
  return [{ span: game.protocols[0]!.places[0]!.span, message }];
}

/** Where an agent has several answers, the other side may get one that it did not give. */
function changedAnswers(atlas: Atlas, { conduct }: Course): Problem[] {
  const { board, manners } = atlas;
  const warnings = new Map<Step, Problem | undefined>();
  for (const [edge, source] of conduct.sources.entries()) {
    const step = conduct.step(edge)!;
    if (step.isSend || warnings.has(step) || conduct.optional[edge] === 1) continue;

    const share = step.shares.find(({ channel }) => atlas.isFlag(channel));
    if (share && conduct.cell(source, board.lanes[share.channel]!.cell) === 0)
      warnings.set(step, promise(atlas, step, share.channel));
    else if (manners.substitutes.has(step)) warnings.set(step, substitute(board, step));
  }
  return [...[...warnings.values()].flatMap((warning) => warning ?? []), ...swallowed(atlas)];
}

/** `never speculate` asks for a real signal, but that cannot speak for data which its sender has yet to get. */
function earlyAnswers({ board, manners }: Atlas, { conduct }: Course): Problem[] {
  const warnings = new Map<Port, Problem>();
  for (const [edge, source] of conduct.sources.entries()) {
    const step = conduct.step(edge)!;
    const { port, target, span } = step.event;
    if (step.isSend || step.movesData || warnings.has(port) || !manners.homes[step.agent]!.has(target))
      continue;

    const answer = step.shares.map(({ channel }) => board.lanes[channel]!).find((lane) => lane.isNeverAhead);
    if (!answer) continue;

    const held = heldFrom(board, conduct, source, step.agent).filter(
      (channel) => board.lanes[channel]!.receiver === answer.sender,
    );
    if (held.length === 0) continue;

    const run = [...runTo(conduct, source), step];
    warnings.set(port, {
      span,
      message: `${answer.to} is given ${signalOf(step)} before ${answer.from} has had all of its ${channelsOf(board, held, "and")}`,
      hint: `the run: ${runText(board, run)}`,
    });
  }
  return [...warnings.values()];
}

/** The steps of each place in which an agent answers. At home it would begin something new. */
function answersOf({ board, manners }: Atlas): (readonly Step[])[] {
  return board.stepsAt.flatMap((places, agent) =>
    places.filter((_, place) => !manners.homes[agent]!.has(place)),
  );
}

/** The answers that an agent may send in place of one into the channel. */
function rivalsOf(atlas: Atlas, channel: number): Step[] {
  const fills = ({ isSend, shares }: Step): boolean =>
    isSend && shares.some((share) => share.channel === channel);
  return answersOf(atlas)
    .filter((steps) => steps.some(fills))
    .flatMap((steps) => steps.filter((step) => step.isSend && !fills(step)));
}

function promise(atlas: Atlas, step: Step, channel: number): Problem | undefined {
  const { board } = atlas;
  const { from, to, signal } = board.lanes[channel]!;
  const rivals = rivalsOf(atlas, channel).filter((rival) => !comesRound(board, rival, channel));
  if (rivals.length === 0) return undefined;

  return {
    span: step.event.span,
    message: `${to} is given ${signalOf(step)} ahead, though ${from} may then send ${listed(rivals.map(signalOf), "or")} instead`,
    hint: `'never speculate ${signal}' forbids that`,
  };
}

/** Whether the agent, after this send, comes to the same choice again before any new data has passed. */
function comesRound({ stepsAt }: Board, rival: Step, channel: number): boolean {
  const places = new Set([rival.event.target]);
  for (const place of places) {
    const steps = stepsAt[rival.agent]![place]!;
    if (steps.some(({ shares }) => shares.some((share) => share.channel === channel))) continue;
    if (steps.length === 0 || steps.some(({ movesData }) => movesData)) return false;
    for (const { event } of steps) places.add(event.target);
  }
  return true;
}

function substitute(board: Board, step: Step): Problem {
  const real = board.stepsAt[step.agent]![step.place]!.filter((other) => !other.isSend && !isMade(other));

  return {
    span: step.event.span,
    message: `the converter makes up ${signalOf(step)} for ${agentOf(board, step.agent)} where it has no ${listed(real.map(signalOf), "or")} to hand on`,
  };
}

/** Of several answers that are merged, only the last is handed on. */
function swallowed(atlas: Atlas): Problem[] {
  const { board } = atlas;
  return answersOf(atlas).flatMap((steps) => {
    const answers = steps.filter(
      ({ isSend, shares }) => isSend && shares.some(({ channel }) => atlas.isFlag(channel)),
    );
    if (answers.length < 2) return [];

    const name = agentOf(board, answers[0]!.agent);
    const message = `${name} sends ${listed(answers.map(signalOf), "or")}, and not each is handed on, so a later one may hide an earlier`;
    return { span: answers[0]!.event.span, message };
  });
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
    return {
      span: given.event.span,
      message: `${name} is given ${signalOf(given)} when it may be sending ${listed(crossing.map(signalOf), "or")}`,
      hint: `that is right on ports that wait for both sides, but on a stream the two may cross, and the view of ${name} does not allow them in either order`,
    };
  });
}

function unusedData(board: Board, taken: ReadonlySet<Step>): Problem[] {
  const passed = new Set(Array.from(taken, ({ event }) => event.port));
  return board.steps
    .filter(
      ({ event, movesData, obstacle }) =>
        (movesData || (obstacle !== undefined && event.port.carries)) && !passed.has(event.port),
    )
    .reverse()
    .map((step) => ({
      span: step.event.span,
      message: `the data '${step.event.port.signal}' is never ${step.isSend ? "taken from" : "given to"} ${agentOf(board, step.agent)}`,
      hint: step.obstacle,
    }));
}

/** Data is answered by one of several signals, of which none is handed on, and then the same data follows. */
function unmarkedRetries(board: Board, taken: ReadonlySet<Step>): Problem[] {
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
    if (data.isSend && unshared.length < 2) return [];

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
