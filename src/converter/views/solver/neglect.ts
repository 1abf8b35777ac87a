// What the views provide for, and a winning strategy never lets happen.
import type { Port } from "../../../machine/machine.js";
import type { Problem } from "../../../text/diagnostics.js";
import { boardOf, isMade, placesAfter, touches, type Board, type Step } from "./board.js";
import { defeatOf } from "./defeat.js";
import { contestOf } from "./depths.js";
import { goalsOf } from "./goals.js";
import { stepsTo } from "./graph.js";
import type { Draft } from "./narrowing.js";
import { failuresOf } from "./reach.js";
import type { Atlas } from "./tolls.js";
import { anyTreatments } from "./treatments.js";
import { agentOf, listed, runText, signalOf } from "./wording.js";

/** The search for a reason only adds a hint, so it is kept short. */
const REASON_POSITIONS = 20_000;

export function neglectWarnings(draft: Draft, taken: ReadonlySet<Step>): Problem[] {
  const passed = new Set(Array.from(taken, ({ event }) => event.port));
  const unheard = unheardSends(draft, passed);
  const isTold = ({ shares }: Step): boolean =>
    shares.some(({ channel }) => unheard.some((send) => touches(send, channel)));
  const { board } = draft.atlas;
  return [
    ...unheard.map((send) => ({
      span: send.event.span,
      message: `this converter never takes ${signalOf(send)}, so ${agentOf(board, send.agent)} hangs if it sends one`,
      hint: send.obstacle ?? reasonAgainst(board, send.shares[0]?.channel),
    })),
    ...stalls(draft, taken),
    ...unusedData(
      board,
      passed,
      (step) => isTold(step) || unheard.some(({ event }) => event.port === step.event.port),
    ),
    ...unusedBranches(draft.atlas, taken, passed),
  ];
}

/** One for each signal that an agent comes to send, and that is taken nowhere. */
function unheardSends({ atlas, course }: Draft, passed: ReadonlySet<Port>): Step[] {
  const { conduct } = course;
  const sends = atlas.board.stepsAt.flatMap((places, agent) => {
    const visited = new Set(Array.from({ length: conduct.size }, (_, node) => conduct.cell(node, agent)));
    return [...visited].flatMap((place) =>
      places[place]!.filter(({ isSend, event }) => isSend && !event.isImaginary && !passed.has(event.port)),
    );
  });
  return [...new Map(sends.toReversed().map((send) => [send.event.port, send])).values()];
}

/** How the game is lost if the channel must go on delivering. */
function reasonAgainst(board: Board, channel: number | undefined): string | undefined {
  if (channel === undefined || !board.lanes[channel]!.isData) return undefined;

  const contest = contestOf(boardOf(board.game, board.watch), [[channel]]);
  const result = anyTreatments(contest, REASON_POSITIONS);
  if (result.kind !== "lost") return undefined;

  const { cause, evidence } = defeatOf(contest, result);
  return `no converter serves it, since ${cause}: ${evidence.map(({ message }) => message).join("; ")}`;
}

/** Data that passes at first, and from some point on never again, though both views still provide for it. */
function stalls({ atlas, course }: Draft, taken: ReadonlySet<Step>): Problem[] {
  const { board } = atlas;
  const { conduct } = course;
  return board.lanes.flatMap(({ isData, signal, from, to }, channel) => {
    const given = [...taken].find((step) => !step.isSend && touches(step, channel));
    if (!isData || !given) return [];

    const goal = goalsOf(board, [[channel]]).find(({ kind }) => kind === "deliver");
    const [node] = goal ? failuresOf(conduct, goal, conduct.optional) : [];
    if (node === undefined) return [];

    const run = stepsTo(conduct, node);
    return {
      span: given.event.span,
      message: `a point comes after which this converter never again hands '${signal}' from ${from} to ${to}`,
      hint: run.length > 0 ? `the run: ${runText(board, run)}` : "it does so only by a choice of its hook",
    };
  });
}

function unusedData(board: Board, passed: ReadonlySet<Port>, isTold: (step: Step) => boolean): Problem[] {
  return board.steps
    .filter(({ event, movesData, obstacle }) => movesData || (obstacle !== undefined && event.port.carries))
    .filter((step) => !passed.has(step.event.port) && !isTold(step))
    .reverse()
    .map((step) => ({
      span: step.event.span,
      message: `the data '${step.event.port.signal}' is never ${step.isSend ? "taken from" : "given to"} ${agentOf(board, step.agent)}`,
      hint: step.obstacle,
    }));
}

/** The receiver has two ways to take some data, and the sender two to send it, but nothing tells the converter which is which. */
function unusedBranches(atlas: Atlas, taken: ReadonlySet<Step>, passed: ReadonlySet<Port>): Problem[] {
  const { board } = atlas;
  const choices = board.stepsAt.flat().filter(({ length }) => length > 1);
  const sendings = choices.map((steps) =>
    steps.filter((step) => step.isSend && !step.event.again && taken.has(step)),
  );

  return choices.flatMap((steps) => {
    const made = steps.filter((step) => isMade(step) && step.obstacle === undefined);
    const used = made.find((step) => taken.has(step));
    const unused = made.find(({ event }) => !passed.has(event.port));
    if (!used || !unused) return [];

    const others = dataAhead(atlas, unused);
    return [...dataAhead(atlas, used)].flatMap((channel) => {
      if (!others.has(channel) || board.lanes[channel]!.receiver !== used.agent) return [];

      const alike = sendings
        .map((sends) =>
          sends.filter((send) => send.agent !== used.agent && dataAhead(atlas, send).has(channel)),
        )
        .find(
          ([first, second]) =>
            second && first!.agent === board.lanes[channel]!.sender && sharesOf(first!) === sharesOf(second),
        );
      if (!alike) return [];

      const targets = made.filter((step) => step === used || step === unused);
      const maps = targets.map(
        ({ event }, k) => `'map ${alike[k]!.event.port.signal} -> ${event.port.signal}'`,
      );
      return {
        span: unused.event.span,
        message: `${agentOf(board, used.agent)} is never given ${signalOf(unused)}: ${listed(alike.map(signalOf), "and")} of ${agentOf(board, alike[0]!.agent)} go out alike, with ${signalOf(used)}`,
        hint: `say which leads to which, as with ${listed(maps, "and")}`,
      };
    });
  });
}

function sharesOf({ shares }: Step): string {
  return shares.map(({ channel }) => channel).join();
}

/** The first data that the agent moves in this transaction, with this step or after it. */
function dataAhead({ board, manners }: Atlas, first: Step): Set<number> {
  const { agent } = first;
  const leadsOn = ({ movesData, event }: Step): boolean =>
    !movesData && !manners.homes[agent]!.has(event.target);
  const places = placesAfter(board, agent, leadsOn(first) ? [first.event.target] : [], leadsOn);
  const steps = [first, ...[...places].flatMap((place) => board.stepsAt[agent]![place]!)];
  const channels = steps.flatMap(({ shares }) => shares.map(({ channel }) => channel));
  return new Set(channels.filter((channel) => board.lanes[channel]!.isData));
}
