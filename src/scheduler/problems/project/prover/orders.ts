// Booleans that say which of two activities comes first (Siala, Artigues and Hebrard, Two Clause Learning Approaches for
// Disjunctive Scheduling, 2015).
import type { Random } from "../../../../machine/random.js";
import type { Effort } from "./effort.js";
import { FALSE, TRUE } from "./engine/fields.js";
import { variablesOf, type Claim, type Model } from "./model.js";
import { Adjacency, leastGapsOf } from "./resources/changeovers.js";

/** Beyond this many activities, it is left to the search to find out which wait for which. */
const MOST_WITH_ANCESTRY = 5000;

/** Two claims that cannot overlap, and the least time between them in either order. */
interface Clash {
  readonly resource: number;
  readonly one: Claim;
  readonly other: Claim;
  /** Their places among the claims of the resource. */
  readonly row: number;
  readonly column: number;
  readonly gap: number;
  readonly gapBack: number;
}

export class Orders {
  private readonly onDemand = new Map<number, number>();
  /** For each resource of capacity 1, a row for each claim, with the Boolean that puts it before each other. */
  readonly tables: (Int32Array | undefined)[] = [];
  private readonly ancestry: Int32Array[] = [];
  private readonly adjacencies = new Map<number, Adjacency>();

  constructor(
    private readonly model: Model,
    private readonly random: Random,
  ) {}

  /** Orders each pair that cannot overlap. */
  *encode(): Effort {
    const { project, claims, engine } = this.model;
    yield* this.traceAncestry();
    const gaps: (number[][] | undefined)[] = [];
    const places = project.activities.map((): [resource: number, row: number][] => []);
    for (const [resource, { capacity, changeovers }] of project.resources.entries()) {
      const table = capacity === 1 ? new Int32Array(claims[resource]!.length ** 2).fill(FALSE) : undefined;
      this.tables.push(table);
      claims[resource]!.forEach(({ activity }, row) => places[activity]!.push([resource, row]));
      gaps.push(changeovers && (yield* leastGapsOf(project, resource)));
      if (changeovers) this.adjacencies.set(resource, new Adjacency(this.model, resource, table!));
    }

    for (const own of places) {
      const clashes = new Map<number, Clash[]>();
      for (const [resource, row] of own) this.findClashes(resource, row, gaps[resource], clashes);
      for (const pair of clashes.values()) this.encodePair(pair);
      yield 10;
    }
    for (const [resource, adjacency] of this.adjacencies)
      if (adjacency.isNeeded)
        engine.add(adjacency, [...variablesOf(claims[resource]!), ...adjacency.variables]);
  }

  /**
   * A Boolean that puts one activity before another, made when it is first asked for. Its opposite says nothing, since
   * "they overlap by at least 1" would let a timetable push both along unit by unit.
   */
  before(first: number, second: number): number {
    const { tasks } = this.model;
    let order = this.existing(first, second);
    if (order === undefined) {
      this.onDemand.set(first * tasks.length + second, (order = this.newOrder()));
      this.model.separate(tasks[first]!, 0, tasks[second]!, order);
    }
    return order;
  }

  existing(first: number, second: number): number | undefined {
    return this.onDemand.get(first * this.model.tasks.length + second);
  }

  private *traceAncestry(): Effort {
    const { project, order, engine } = this.model;
    if (order.length > MOST_WITH_ANCESTRY) return;

    const words = (order.length + 31) >> 5;
    const all = new Int32Array(words * order.length);
    for (let activity = 0; activity < order.length; activity++)
      this.ancestry.push(all.subarray(activity * words, (activity + 1) * words));
    for (const activity of order) {
      const own = this.ancestry[activity]!;
      for (const before of project.activities[activity]!.after) {
        const inherited = this.ancestry[before]!;
        for (let word = 0; word < words; word++) own[word]! |= inherited[word]!;
        own[before >> 5]! |= 1 << before;
        engine.trail.work += words;
      }
      yield 10;
    }
  }

  /** By the precedences, or by their windows. */
  private isBefore(first: Claim, second: Claim): boolean {
    const { trail } = this.model.engine;
    const ancestors = this.ancestry[second.activity];
    if (ancestors && (ancestors[first.activity >> 5]! >> first.activity) & 1) return true;
    return trail.high(first.end) + first.offset <= trail.low[second.start]!;
  }

  private findClashes(
    resource: number,
    row: number,
    gaps: number[][] | undefined,
    into: Map<number, Clash[]>,
  ): void {
    const { activities, resources } = this.model.project;
    const claims = this.model.claims[resource]!;
    const one = claims[row]!;
    const { family } = activities[one.activity]!;
    this.model.engine.trail.work += row;
    for (let column = 0; column < row; column++) {
      const other = claims[column]!;
      if (other.activity === one.activity || one.amount + other.amount <= resources[resource]!.capacity)
        continue;
      if (!gaps && (this.isBefore(one, other) || this.isBefore(other, one))) continue;

      const gap = gaps?.[family]![activities[other.activity]!.family] ?? 0;
      const gapBack = gaps?.[activities[other.activity]!.family]![family] ?? 0;
      const clash = { resource, one, other, row, column, gap, gapBack };
      if (!into.get(other.activity)?.push(clash)) into.set(other.activity, [clash]);
    }
  }

  /** Clashes that always happen share one Boolean. Those that depend on modes share two, if their gaps are the same. */
  private encodePair(clashes: readonly Clash[]): void {
    const certain = clashes.filter(({ one, other }) => one.present === TRUE && other.present === TRUE);
    let rest = clashes;
    if (certain.length > 0) {
      const { one, other } = certain[0]!;
      const gap = certain.reduce((most, clash) => Math.max(most, clash.gap), 0);
      const gapBack = certain.reduce((most, clash) => Math.max(most, clash.gapBack), 0);
      const order = this.isBefore(one, other) ? TRUE : this.isBefore(other, one) ? FALSE : this.newOrder();
      const isCovered = (clash: Clash): boolean => clash.gap <= gap && clash.gapBack <= gapBack;
      this.link(clashes.filter(isCovered), order, gap, order ^ 1, gapBack);
      rest = clashes.filter((clash) => !isCovered(clash));
    }
    while (rest.length > 0) {
      const { gap, gapBack } = rest[0]!;
      const isAlike = (clash: Clash): boolean => clash.gap === gap && clash.gapBack === gapBack;
      this.encodeOptional(rest.filter(isAlike));
      rest = rest.filter((clash) => !isAlike(clash));
    }
  }

  private encodeOptional(clashes: readonly Clash[]): void {
    const { engine } = this.model;
    const { one, other, gap, gapBack } = clashes[0]!;
    const forth = this.isBefore(other, one) ? FALSE : this.newOrder();
    const back = this.isBefore(one, other) ? FALSE : this.newOrder();
    this.link(clashes, forth, gap, back, gapBack);
    engine.requireAny([forth ^ 1, back ^ 1]);
    for (const clash of clashes)
      engine.requireAny([clash.one.present ^ 1, clash.other.present ^ 1, forth, back]);
    for (const order of [forth, back]) this.confine(order, clashes);
  }

  /** Makes an order false where none of its clashes happens, so that it need not be decided. */
  private confine(order: number, clashes: readonly Clash[]): void {
    const { engine, project } = this.model;
    const ones = clashes.map(({ one }) => one.present);
    const others = clashes.map(({ other }) => other.present);
    engine.requireAny([order ^ 1, ...ones]);
    engine.requireAny([order ^ 1, ...others]);
    const isExclusive = ({ activity }: Claim): boolean =>
      project.activities[activity]!.modes.every(({ uses }) => uses.length <= 1);
    if (clashes.length === 1 || clashes.some(({ resource }) => project.resources[resource]!.capacity > 1))
      return;
    for (const { one, other } of clashes) {
      if (isExclusive(one)) engine.requireAny([order ^ 1, one.present ^ 1, other.present]);
      if (isExclusive(other)) engine.requireAny([order ^ 1, other.present ^ 1, one.present]);
    }
  }

  private link(clashes: readonly Clash[], forth: number, gap: number, back: number, gapBack: number): void {
    const { one, other } = clashes[0]!;
    if (forth !== FALSE) this.model.separate(one, gap, other, forth);
    if (back !== FALSE) this.model.separate(other, gapBack, one, back);
    for (const { resource, row, column } of clashes) {
      this.note(resource, row, column, forth, gap);
      this.note(resource, column, row, back, gapBack);
    }
    this.model.engine.trail.work += 100 * clashes.length;
  }

  private note(resource: number, first: number, second: number, order: number, gap: number): void {
    const table = this.tables[resource];
    if (table) table[first * this.model.claims[resource]!.length + second] = order;
    if (order !== FALSE) this.adjacencies.get(resource)?.note(first, second, gap);
  }

  private newOrder(): number {
    const { engine } = this.model;
    const order = engine.newBoolean();
    engine.ranking.enlist(order >> 1, this.random(1 << 20) / (1 << 21));
    return order;
  }
}
