// Narrows a won game, as far as some converter allows, where its strategy would mislead an agent.
import { hiddenAnswers, sticking, type Tally } from "./answers.js";
import { withGuard, type Board, type Guard, type Terms } from "./board.js";
import { breachOf } from "./breaches.js";
import { contestOf, play, shrink, type Contest } from "./depths.js";
import { mannersOf } from "./manners.js";
import { courseOf, type Course } from "./repair.js";
import { afterFirstRequest, afterLatestRequest, replyOf, type Reply } from "./replies.js";
import { Atlas } from "./tolls.js";
import { strictestTreatments } from "./treatments.js";
import type { Solution } from "./winning.js";

export interface Draft {
  readonly atlas: Atlas;
  readonly course: Course;
  /** Of each group, one channel goes on delivering. */
  readonly groups: readonly (readonly number[])[];
}

export interface Narrowed extends Draft {
  /** The replies that are older than their requests, each with the edges of a run that shows it. */
  readonly stale: ReadonlyMap<Reply, readonly number[]>;
  /** The choices in which an unusual answer sticks, and those in which it may still be hidden. */
  readonly kept: readonly Tally[];
  readonly hidden: readonly Tally[];
}

/** Undefined if the strategy is too large. */
export function draftOf(board: Board, groups: Draft["groups"], solution: Solution): Draft | undefined {
  const atlas = new Atlas(board, mannersOf(board), solution);
  const course = courseOf(atlas);
  return course && { atlas, course, groups };
}

/** Terms that are least without the demands are least with them, if they win at all. */
export function underDemands(contest: Contest, terms: Terms): Solution | undefined {
  const solution = play(contest, terms);
  if (solution?.isWon) return solution;

  const result = strictestTreatments(contest);
  return result.kind === "won" ? shrink(contest, result.solution) : undefined;
}

export function narrowed(first: Draft): Narrowed {
  const replies = repliesOf(first.atlas);
  const untried = new Set(replies);
  let draft = first;

  // Guarding one reply changes the strategy, which may then be early with another.
  const freshen = (): void => {
    for (let reply; (reply = [...untried].find((one) => earliness(draft, one, false)));) {
      untried.delete(reply);
      draft = freshened(draft, reply);
    }
  };
  freshen();

  const kept = hiddenAnswers(draft.atlas, draft.course.conduct).filter((tally) => {
    const better = guarded(draft, sticking(draft.atlas, tally), draft.groups, play);
    draft = better ?? draft;
    return better !== undefined;
  });
  freshen();

  const isKept = ({ unusual }: Tally): boolean => kept.some((tally) => tally.unusual[0] === unusual[0]);
  const stale = replies.flatMap((reply) => {
    const run = earliness(draft, reply, reply.isPipelined);
    return run ? [[reply, run] as const] : [];
  });
  const hidden = hiddenAnswers(draft.atlas, draft.course.conduct).filter((tally) => !isKept(tally));
  return { ...draft, stale: new Map(stale), kept, hidden };
}

/**
 * What is merged or given ahead answers no one request, and what is consumed reaches nobody. Data does answer a request
 * that is not counted. That is a reply of its own, so that failing it does not give up the counted requests too.
 */
function repliesOf(atlas: Atlas): Reply[] {
  const { board, manners } = atlas;
  const isCounted = (channel: number): boolean => !atlas.isFlag(channel);
  return [...board.lanes.keys()].filter(isCounted).flatMap((channel) => {
    const counted = replyOf(board, manners.homes, channel, isCounted);
    const any = board.lanes[channel]!.isData ? replyOf(board, manners.homes, channel, () => true) : undefined;
    return [counted, any?.requests.every(isCounted) ? undefined : any].flatMap((reply) => reply ?? []);
  });
}

function guardOf({ board, manners }: Atlas, reply: Reply, isLenient: boolean): Guard {
  if (!isLenient) return afterLatestRequest(board, reply);
  return afterFirstRequest(board, manners.homes[board.lanes[reply.channel]!.receiver]!, reply);
}

function earliness({ atlas, course }: Draft, reply: Reply, isLenient: boolean): number[] | undefined {
  return breachOf(atlas.board, course.conduct, guardOf(atlas, reply, isLenient));
}

/** Data is worth looser terms, and must not be kept fresh by never delivering it. */
function freshened(draft: Draft, reply: Reply): Draft {
  const { isData } = draft.atlas.board.lanes[reply.channel]!;
  const attempt = (isLenient: boolean): Draft | undefined => {
    const guard = guardOf(draft.atlas, reply, isLenient);
    return guarded(draft, guard, [...draft.groups, [reply.channel]], isData ? underDemands : play);
  };
  return (
    attempt(false) ??
    (reply.isPipelined && earliness(draft, reply, true) ? attempt(true) : undefined) ??
    draft
  );
}

/** Undefined unless the game is won with the guard too, and by a strategy that gives up no further goal. */
function guarded(
  { atlas, course }: Draft,
  guard: Guard,
  groups: Draft["groups"],
  search: (contest: Contest, terms: Terms) => Solution | undefined,
): Draft | undefined {
  const board = withGuard(atlas.board, guard);
  const solution = search(contestOf(board, groups), atlas.solution.arena.terms);
  const draft = solution?.isWon ? draftOf(board, groups, solution) : undefined;
  const flushes = ({ goals }: Course): number => goals.filter(({ kind }) => kind === "flush").length;
  return draft && flushes(draft.course) >= flushes(course) ? draft : undefined;
}
