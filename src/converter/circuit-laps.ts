// Which waits keep a circuit's threads within a lap of each other, as the sequencer would.
//
// A thread may begin a node once every other has left all nodes up to that node's previous copy. Mostly the signals
// that it has been handed already prove that. Vector clocks (Fidge; Mattern) find the cases where they do not.
import type { Action, Queue } from "../machine/machine.js";

/** For each thread that takes part in a node, by its number: the actions of each of its stages. */
export type Traffic = ReadonlyMap<number, readonly (readonly Action[])[]>;

/** `thread` may begin `node` only once `other` has left `left`, in the latest copy that is a whole lap behind. */
export interface Wait {
  readonly thread: number;
  readonly node: number;
  readonly other: number;
  readonly left: number;
}

/** For each thread, the last visit that it is known to have left. Visits are counted over all laps. */
type Clock = readonly number[];

const NEVER = -1;

/** Each queue has one writer and one reader, and each node leaves it empty. */
export function waitsFor(cycle: readonly Traffic[], threads: number): Wait[] {
  const clocks = new Array<Clock>(threads).fill(new Array<number>(threads).fill(NEVER));
  const due = new Array<number>(threads).fill(NEVER);
  const waits: Wait[] = [];

  // A wait reaches back less than two laps, so the third is like all later ones.
  for (let visit = 0; visit < 3 * cycle.length; visit++) {
    const node = visit % cycle.length;
    for (const thread of cycle[node]!.keys()) due[thread] = visit - cycle.length;

    for (const thread of visit < 2 * cycle.length ? [] : cycle[node]!.keys()) {
      due.forEach((needed, other) => {
        if (clocks[thread]![other]! >= needed) return;
        waits.push({ thread, node, other, left: needed % cycle.length });
        clocks[thread] = clocks[thread]!.with(other, needed);
      });
    }
    passThrough(cycle[node]!, visit, clocks);
  }
  return waits;
}

/** Each entry of a queue carries its writer's clock to its reader. */
function passThrough(traffic: Traffic, visit: number, clocks: Clock[]): void {
  const queues = new Map<Queue, { entries: Clock[]; read: number }>();
  const contents = (queue: Queue): { entries: Clock[]; read: number } =>
    queues.get(queue) ?? queues.set(queue, { entries: [], read: 0 }).get(queue)!;

  function* perform(thread: number, stages: readonly (readonly Action[])[]): Generator<boolean> {
    for (const [position, actions] of stages.entries()) {
      if (position === stages.length - 1) clocks[thread] = clocks[thread]!.with(thread, visit);
      for (const action of actions) {
        if (action.kind === "enqueue") contents(action.queue).entries.push(clocks[thread]!);
        if (action.kind !== "dequeue") continue;

        const queue = contents(action.queue);
        for (let isFirst = true; queue.read === queue.entries.length; isFirst = false) yield isFirst;
        clocks[thread] = later(clocks[thread]!, queue.entries[queue.read++]!);
      }
    }
  }

  // A thread yields whether it has got any further. If none has, `explore` is going to report the deadlock.
  const runs = Array.from(traffic, ([thread, stages]) => perform(thread, stages));
  const left = new Set(runs);
  for (let moved = true; moved;) {
    moved = false;
    for (const run of left) {
      const step = run.next();
      if (step.done) left.delete(run);
      moved ||= step.done || step.value;
    }
  }
}

function later(one: Clock, other: Clock): Clock {
  if (other.every((visit, thread) => visit <= one[thread]!)) return one;
  return one.map((visit, thread) => Math.max(visit, other[thread]!));
}
