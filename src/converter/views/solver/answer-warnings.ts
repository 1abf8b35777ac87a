// Where the answer that an agent gets is not the one that its partner gave to that very request.
import type { Port } from "../../../machine/machine.js";
import type { Problem } from "../../../text/diagnostics.js";
import { answersOf, comesRound, type Tally } from "./answers.js";
import { isMade, touches, type Board, type Step } from "./board.js";
import { heldFrom } from "./goals.js";
import { edgesOf, pathTo, stepsTo, treeFrom } from "./graph.js";
import type { Draft, Narrowed } from "./narrowing.js";
import type { Course } from "./repair.js";
import type { Reply } from "./replies.js";
import type { Atlas } from "./tolls.js";
import { agentOf, channelsOf, listed, runText, signalOf } from "./wording.js";

export function answerWarnings(draft: Narrowed): Problem[] {
  const { atlas, course, stale, kept, hidden } = draft;
  const early = earlyAnswers(atlas, course);
  return [
    ...[...stale]
      .flatMap(([reply, run]) => staleReply(draft, reply, run))
      .filter(({ span }) => !early.some((warning) => warning.span === span)),
    ...changedAnswers(atlas, course),
    ...early,
    ...hidden.map((tally) => hiding(atlas.board, tally)),
    ...kept.map((tally) => keeping(atlas.board, tally)),
  ];
}

/** The run goes on to where the reply is given. A control signal may be early, unless `never speculate` names it. */
function staleReply(
  { atlas, course }: Draft,
  { channel, requests }: Reply,
  run: readonly number[],
): Problem[] {
  const { board } = atlas;
  const { conduct } = course;
  const { from, to, isNeverAhead } = board.lanes[channel]!;
  const gives = (edge: number): boolean =>
    !conduct.step(edge)!.isSend && touches(conduct.step(edge)!, channel);
  const tree = treeFrom(conduct, conduct.targets[run.at(-1)!]!);
  const giving = [...tree.keys()].flatMap((node) => edgesOf(conduct, node)).find(gives);
  if (!isNeverAhead || giving === undefined) return [];

  const steps = [...run, ...pathTo(conduct, tree, conduct.sources[giving]!), giving].map((edge) =>
    conduct.step(edge)!,
  );
  const request = steps.findLast((step) => step.isSend && requests.some((other) => touches(step, other)))!;
  const given = steps.at(-1)!;
  return [
    {
      span: given.event.span,
      message: `${to} may get a stale answer: it is given ${signalOf(given)} that ${from} sent before its ${signalOf(request)} had arrived`,
      hint: `no converter was found that avoids this. The run: ${runText(board, steps)}`,
    },
  ];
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
  return [...warnings.values()].flatMap((warning) => warning ?? []);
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

    const run = [...stepsTo(conduct, source), step];
    warnings.set(port, {
      span,
      message: `${answer.to} is given ${signalOf(step)} before ${answer.from} has had all of its ${channelsOf(board, held, "and")}`,
      hint: `the run: ${runText(board, run)}`,
    });
  }
  return [...warnings.values()];
}

/** The answers that an agent may send in place of one into the channel. */
function rivalsOf(atlas: Atlas, channel: number): Step[] {
  const fills = (step: Step): boolean => touches(step, channel);
  return answersOf(atlas)
    .filter((steps) => steps.some(fills))
    .flatMap((steps) => steps.filter((step) => !fills(step)));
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

function substitute(board: Board, step: Step): Problem {
  const real = board.stepsAt[step.agent]![step.place]!.filter((other) => !other.isSend && !isMade(other));

  return {
    span: step.event.span,
    message: `the converter makes up ${signalOf(step)} for ${agentOf(board, step.agent)} where it has no ${listed(real.map(signalOf), "or")} to hand on`,
  };
}

function hiding(board: Board, { answers, unusual }: Tally): Problem {
  const { from, to } = board.lanes[unusual[0]!]!;
  return {
    span: answers[0]!.event.span,
    message: `${from} sends ${listed(answers.map(signalOf), "or")}, and not each is handed on, so a later one may hide an earlier`,
    hint: `let ${to} take an answer for each of ${from}'s, or let ${from} be given its data 'again' after a failure`,
  };
}

/** Nothing but the order says which answer is the bad one, so the user is told what was assumed. */
function keeping(board: Board, { answers, unusual }: Tally): Problem {
  const { from, to, receiver } = board.lanes[unusual[0]!]!;
  const given = board.stepsAt[receiver]!.flat().find((step) => touches(step, unusual[0]!)) ?? answers[0]!;
  return {
    span: given.event.span,
    message: `${to} gets one answer for several of ${from}'s, which is ${channelsOf(board, unusual, "or")} if any of them is`,
    hint: `that is right if the view of ${to} lists the good answer first`,
  };
}
