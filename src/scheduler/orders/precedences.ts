// What a path decides, apart from its timing: in which order parties of processes take their turns at each thing that they
// share. A thing is a process that synchronises, or a variable that a step changes.
import type { Move } from "../../automata/trace.js";
import type { State } from "../../search/compile/compiler.js";
import type { CompiledNetwork } from "../../search/compiled-network.js";
import { constantOf } from "../../zones/bounds.js";
import { Constraints } from "../../zones/constraints.js";
import type { Path } from "../incumbent.js";
import type { Change, Roles } from "./roles.js";

/** The turns of one party at one thing. */
export interface Claim {
  /** By its place in a state. */
  readonly thing: number;
  /** The steps of the path, in order. */
  readonly steps: number[];
  /** By turn: for how long the thing then stays the party's, where its next turn follows directly and after a lag. */
  readonly holds: number[];
  /** All the claims on the thing, this one too. */
  readonly rivals: readonly Claim[];
  /** Its position in `claims`. */
  readonly number: number;
}

/** A guard makes a step wait for so long after the one that set its clock. */
export interface Lag {
  readonly after: number;
  readonly length: number;
}

export class Precedences {
  readonly claims: Claim[] = [];
  /** For each process, the steps that it owns. */
  readonly stepsOf: readonly number[][];

  // For each step.
  readonly claimsAt: Claim[][] = [];
  readonly lagsAt: Lag[][] = [];
  readonly ownersAt: readonly (readonly number[])[];

  private readonly byParty = new Map<number, Map<number, Claim>>();
  private readonly byThing: Claim[][] = [];
  private readonly latestAt: number[] = [];
  private readonly serves: readonly boolean[];

  constructor(
    readonly path: Path,
    compiled: CompiledNetwork,
    private readonly roles: Roles,
  ) {
    this.serves = roles.serversAlong(path, this.walk(compiled));
    this.ownersAt = path.map((moves) => this.ownersOf(moves, moves.length));
    this.stepsOf = this.serves.map(() => []);
    this.ownersAt.forEach((owners, step) => owners.forEach((process) => this.stepsOf[process]!.push(step)));
  }

  /** A step of the first `count` moves belongs to those of its processes that are no servers, if there are any. */
  ownersOf(moves: readonly Move[], count: number): number[] {
    const owners: number[] = [];
    for (let k = 0; k < count; k++) if (!this.serves[moves[k]!.process]) owners.push(moves[k]!.process);
    return owners.length > 0 ? owners : [moves[0]!.process];
  }

  /** What a step of the first `count` moves takes a turn at. */
  thingsOf(moves: readonly Move[], count: number, source: State, target: State): number[] {
    const things: number[] = [];
    for (let k = 0; k < count && count > 1; k++) things.push(moves[k]!.process);
    for (const place of this.roles.lasting) if (source[place] !== target[place]) things.push(place);
    return things;
  }

  claimOf(party: number, thing: number): Claim | undefined {
    return this.byParty.get(party)?.get(thing);
  }

  /** Notes the claims and lags of each step, and gives its changes. */
  private walk(compiled: CompiledNetwork): Change[][] {
    const guard = new Constraints();
    const settings = new Map<number, { step: number; value: number }>();
    let [source, target] = [compiled.initial(), compiled.initial()];

    return this.path.map((moves, step) => {
      const edges = moves.map((move) => compiled.edgeOf(move));
      guard.size = 0;
      for (const edge of edges) edge.guard(source, guard);
      const lags: Lag[] = [];
      for (let k = 0; k < guard.size; k++) {
        const set = guard.left[k] === 0 ? settings.get(guard.right[k]!) : undefined;
        if (set) lags.push({ after: set.step, length: -constantOf(guard.bounds[k]!) - set.value });
      }
      this.lagsAt.push(lags);

      const { resets, clocks, values } = compiled.step(edges, edges.length, source, target);
      for (let k = 0; k < resets; k++) settings.set(clocks[k]!, { step, value: values[k]! });
      const things = this.thingsOf(moves, moves.length, source, target);
      this.claimsAt.push(things.map((thing) => this.record(partyOf(moves, moves.length), thing, step)));

      [source, target] = [target, source];
      return things
        .filter((thing) => thing >= compiled.processes)
        .map((place) => ({ place, value: source[place]! }));
    });
  }

  private record(party: number, thing: number, step: number): Claim {
    let claim = this.claimOf(party, thing);
    if (claim === undefined) {
      const rivals = (this.byThing[thing] ??= []);
      claim = { thing, steps: [], holds: [], rivals, number: this.claims.length };
      rivals.push(claim);
      this.claims.push(claim);
      this.byParty.set(party, (this.byParty.get(party) ?? new Map<number, Claim>()).set(thing, claim));
    }

    const lag = this.lagsAt[step]!.find(({ after }) => after === this.latestAt[thing]);
    if (lag && lag.after === claim.steps.at(-1)) claim.holds[claim.steps.length - 1] = lag.length;
    claim.steps.push(step);
    claim.holds.push(0);
    this.latestAt[thing] = step;
    return claim;
  }
}

/** A hash of the processes of the first `count` moves. A collision only blurs a neighbourhood. */
export function partyOf(moves: readonly Move[], count: number): number {
  let party = 0;
  for (let k = 0; k < count; k++) {
    const mixed = Math.imul(moves[k]!.process + 1, 0x9e3779b1);
    party = (party + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) & 0x3fffffff;
  }
  return party;
}

/**
 * For each step, and lastly for the end, the longest chain of lags that follows it once the `free` steps have lost their
 * places in the queues. Those are only taken to come before whatever followed the last of them.
 */
export function tailsOf(
  { ownersAt, claimsAt, lagsAt, stepsOf }: Precedences,
  free: readonly boolean[],
  places: number,
): Float64Array {
  const tails = new Float64Array(free.length);
  const ofProcess = new Float64Array(stepsOf.length);
  const ofThing = new Float64Array(places);
  let beyond: Float64Array | undefined;

  for (let step = ownersAt.length - 1; step >= 0; step--) {
    const queues = free[step] ? (beyond ??= ofThing.slice()) : ofThing;
    let tail = tails[step]!;
    for (const process of ownersAt[step]!) tail = Math.max(tail, ofProcess[process]!);
    for (const { thing } of claimsAt[step]!) tail = Math.max(tail, queues[thing]!);

    tails[step] = tail;
    for (const process of ownersAt[step]!) ofProcess[process] = tail;
    if (!free[step]) for (const { thing } of claimsAt[step]!) ofThing[thing] = tail;
    for (const { after, length } of lagsAt[step]!) tails[after] = Math.max(tails[after]!, length + tail);
  }
  return tails;
}
