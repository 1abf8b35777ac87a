// The runs near a path. They begin as it does, may then take some of its steps in any way, and keep its precedences among
// all the others (partial-order schedules in large-neighbourhood search: Godard, Laborie and Nuijten, 2005).
import type { Move } from "../../automata/trace.js";
import type { State } from "../../search/compile/compiler.js";
import type { Transition } from "../../search/transitions.js";
import type { SearchTree } from "../../search/tree.js";
import { NONE } from "../../zones/arena.js";
import { partyOf, tailsOf, type Claim, type Precedences } from "./precedences.js";

/** How a step advances a run along the path. */
interface Progress {
  readonly owners: readonly number[];
  readonly claims: readonly Claim[];
  readonly isFree: boolean;
}

/** What a step means for the time that a run takes. */
export interface Outlook {
  readonly tail: number;
  /** For how long it holds a thing, plus the longest tail of a step that may be waiting for that. 0 if none is. */
  readonly heldUp: number;
  /** Whether it ends a hold. */
  readonly releases: boolean;
}

export class Neighbourhood {
  /** The steps before this one are taken just as they are. */
  private readonly first: number;
  /** By claim, and then by turn: how many steps that are not free come before it at its thing. */
  private readonly queued: number[][];
  private readonly tails: Float64Array;

  // How far the run to `node` has come: the steps of each process, the turns of each claim, and at each thing the turns
  // that are not free.
  private node = NONE;
  private readonly stepsTaken: Int32Array;
  private readonly turnsTaken: Int32Array;
  private readonly served: Int32Array;
  private freeLeft: number;

  /** By node. */
  private readonly progress: Progress[] = [];
  private admitted: Progress = { owners: [], claims: [], isFree: false };

  /** `free` tells of each step of the path whether it is free, and lastly whether further steps are. Some must be. */
  constructor(
    private readonly tree: SearchTree,
    private readonly precedences: Precedences,
    private readonly free: readonly boolean[],
    places: number,
  ) {
    const { claims, claimsAt, stepsOf } = precedences;
    this.first = free.indexOf(true);
    this.tails = tailsOf(precedences, free, places);
    this.freeLeft = free.filter(Boolean).length;
    this.stepsTaken = new Int32Array(stepsOf.length);
    this.turnsTaken = new Int32Array(claims.length);
    this.served = new Int32Array(places);

    const queues = new Int32Array(places);
    this.queued = claims.map(() => []);
    claimsAt.forEach((own, step) => {
      for (const { number, thing } of own) {
        this.queued[number]!.push(queues[thing]!);
        if (!free[step]) queues[thing]!++;
      }
    });
  }

  /** Whether the run is past the beginning that is fixed. */
  get isOpen(): boolean {
    return this.node !== NONE && this.tree.depthOf(this.node) >= this.first;
  }

  get hasFreeSteps(): boolean {
    return this.freeLeft > 0;
  }

  /** Takes a new node for the target of the step that was last admitted. */
  add(node: number): void {
    this.progress[node] = this.admitted;
  }

  /** Must be told of each node before it is explored. */
  moveTo(node: number): void {
    const { tree } = this;
    const ahead: number[] = [];
    for (let from = this.node, to = node; from !== to;) {
      if (from > to) {
        this.undo(this.progress[from]!);
        from = tree.parentOf(from);
      } else {
        ahead.push(to);
        to = tree.parentOf(to);
      }
    }
    for (let k = ahead.length - 1; k >= 0; k--) this.redo(this.progress[ahead[k]!]!);
    this.node = node;
  }

  isNextOfPath({ edges, count }: Transition): boolean {
    const moves = this.precedences.path[this.tree.depthOf(this.node)]!;
    return moves.length === count && moves.every((move, k) => isSame(move, edges[k]!));
  }

  /** Whether each owner of the step takes the edge that it takes next in the path. */
  hasEdgesOfPath({ edges, count }: Transition): boolean {
    const { precedences } = this;
    return precedences.ownersOf(edges, count).every((owner) => {
      const edge = edges.find(({ process }) => process === owner)!;
      return precedences.path[this.nextStepOf(owner)]?.some((move) => isSame(move, edge));
    });
  }

  /** A step is free if the next one in the path is, for any of its owners. */
  isFree({ edges, count }: Transition): boolean {
    return this.precedences.ownersOf(edges, count).some((owner) => this.free[this.nextStepOf(owner)]);
  }

  /** The tails of the next steps of the processes that have any. They are a guess at the time left, and no bound. */
  tailsAhead(): number[] {
    const ahead: number[] = [];
    for (let process = 0; process < this.stepsTaken.length; process++) {
      const step = this.nextStepOf(process);
      if (step < this.precedences.path.length) ahead.push(this.tails[step]!);
    }
    return ahead;
  }

  /** Of the step that was last admitted. */
  outlook(): Outlook {
    const { owners, claims, isFree } = this.admitted;
    const { turnsTaken, tails, free } = this;
    let [heldUp, releases] = [0, false];
    for (const claim of claims) {
      const turn = turnsTaken[claim.number]!;
      const hold = claim.holds[turn]!;
      releases ||= turn > 0 && claim.holds[turn - 1]! > 0;
      if (hold <= 0) continue;

      for (const rival of claim.rivals) {
        const step = rival === claim ? undefined : rival.steps[turnsTaken[rival.number]!];
        if (step !== undefined && (isFree || free[step])) heldUp = Math.max(heldUp, hold + tails[step]!);
      }
    }
    return { tail: tails[this.nextStepOf(owners[0]!)]!, heldUp, releases };
  }

  /** False if the step would take a turn at some thing too soon, or one that is not its own. */
  admit({ edges, count }: Transition, isFree: boolean, source: State, target: State): boolean {
    const { precedences, free } = this;
    const party = partyOf(edges, count);
    const claims: Claim[] = [];
    for (const thing of precedences.thingsOf(edges, count, source, target)) {
      const claim = precedences.claimOf(party, thing);
      const turn = claim === undefined ? 0 : this.turnsTaken[claim.number]!;
      if (claim === undefined || turn === claim.steps.length) {
        if (isFree) continue;
        return false;
      }
      if (!free[claim.steps[turn]!] && this.queued[claim.number]![turn]! > this.served[thing]!) return false;
      claims.push(claim);
    }
    this.admitted = { owners: precedences.ownersOf(edges, count), claims, isFree };
    return true;
  }

  private nextStepOf(process: number): number {
    const { stepsOf, path } = this.precedences;
    return stepsOf[process]![this.stepsTaken[process]!] ?? path.length;
  }

  private redo({ owners, claims, isFree }: Progress): void {
    if (isFree) this.freeLeft--;
    for (const process of owners) this.stepsTaken[process]!++;
    for (const { number, thing, steps } of claims) {
      if (!this.free[steps[this.turnsTaken[number]!++]!]) this.served[thing]!++;
    }
  }

  private undo({ owners, claims, isFree }: Progress): void {
    if (isFree) this.freeLeft++;
    for (const process of owners) this.stepsTaken[process]!--;
    for (const { number, thing, steps } of claims) {
      if (!this.free[steps[--this.turnsTaken[number]!]!]) this.served[thing]!--;
    }
  }
}

function isSame(first: Move, second: Move): boolean {
  return first.process === second.process && first.edge === second.edge;
}
