// The definitions of a solution, applied to one state after another.
import type { Condition, Quantity } from "../../../../src/rules/expression.js";
import type { Origin, Part, System } from "../../../../src/synthesis/supervision/system.js";

type Values = readonly number[];

export function valueOf(term: Condition | Quantity, values: Values): number {
  if (term.kind === "number") return term.value;
  if (term.kind === "variable") return values[term.variable]!;
  if (term.kind === "not") return 1 - valueOf(term.operand, values);
  if (term.kind === "if")
    return valueOf(valueOf(term.condition, values) ? term.then : term.otherwise, values);
  if ("operands" in term)
    return +term.operands[term.kind === "all" ? "every" : "some"]((operand) => valueOf(operand, values));

  const [a, b] = [valueOf(term.left, values), valueOf(term.right, values)];
  if (term.kind !== "compare")
    return { "+": a + b, "-": a - b, "*": a * b, "/": Math.floor(a / b), "%": a % b }[term.kind];
  return +{ "<": a < b, "<=": a <= b, "=": a === b, "!=": a !== b, ">": a > b, ">=": a >= b }[term.relation];
}

/** Where an event that the plants can do leads, and the rules that are against it. */
export interface Step {
  readonly event: number;
  readonly to: Point;
  readonly objectors: readonly Origin[];
}

export interface Point {
  readonly values: Values;
  steps?: readonly Step[];
}

export class BruteForce {
  readonly initial: Point;
  readonly allowed: Set<Point>;
  readonly safe: Set<Point>;
  readonly good: Set<Point>;
  readonly blocking = new Set<Point>();
  private readonly points = new Map<string, Point>();

  constructor(readonly system: System) {
    this.initial = this.pointOf(system.variables.map(({ initial }) => initial));
    const starts = this.brokenIn(this.initial).length > 0 ? [] : [this.initial];
    this.allowed = new Set(this.distances(starts, ({ objectors }) => objectors.length === 0).keys());
    this.good = new Set(this.allowed);
    this.keepSafe();
    this.safe = new Set(this.good);

    for (let size = -1; size !== this.good.size; this.keepSafe()) {
      size = this.good.size;
      for (const point of this.strays(
        (point) => this.isMarked(point),
        () => true,
      )) {
        this.blocking.add(point);
        this.good.delete(point);
      }
    }
  }

  steps(point: Point): readonly Step[] {
    return (point.steps ??= [...this.system.events.keys()].flatMap((event) => {
      const values = [...point.values];
      const refusers = this.system.parts.filter((part) => !follow(part, event, point.values, values));
      if (refusers.some(({ role }) => role === "plant")) return [];

      const to = this.pointOf(values);
      return { event, to, objectors: [...refusers.map(({ origin }) => origin), ...this.brokenIn(to)] };
    }));
  }

  isGranted({ to, objectors }: Step, good = this.good): boolean {
    return objectors.length === 0 && good.has(to);
  }

  isChosen({ event }: Step): boolean {
    return this.system.events[event]!.controllable;
  }

  isMarked({ values }: Point): boolean {
    return this.system.markings.every(({ condition }) => valueOf(condition, values));
  }

  brokenIn({ values }: Point): Origin[] {
    return this.system.invariants
      .filter(({ condition }) => !valueOf(condition, values))
      .map(({ origin }) => origin);
  }

  distances(starts: readonly Point[], isTaken: (step: Step, from: Point) => boolean): Map<Point, number> {
    const distances = new Map(starts.map((start) => [start, 0]));
    for (const [point, distance] of distances)
      for (const step of this.steps(point))
        if (isTaken(step, point) && !distances.has(step.to)) distances.set(step.to, distance + 1);
    return distances;
  }

  private pointOf(values: Values): Point {
    if (!this.points.has(values.join())) this.points.set(values.join(), { values });
    return this.points.get(values.join())!;
  }

  private keepSafe(): void {
    const threats = (point: Point): number[] =>
      this.steps(point)
        .filter((step) => !this.isChosen(step) && !this.isGranted(step))
        .map(({ event }) => event);

    for (let size = -1; size !== this.good.size;) {
      size = this.good.size;
      for (const point of this.good)
        if (threats(point).some((event) => event !== this.system.tick)) this.good.delete(point);
      for (const point of this.strays(
        (point) => threats(point).length === 0,
        (step) => this.isChosen(step),
      ))
        this.good.delete(point);
    }
  }

  /** The good states from which no such granted steps lead to a goal. */
  private strays(isGoal: (point: Point) => boolean, isUsable: (step: Step) => boolean): Set<Point> {
    const strays = new Set([...this.good].filter((point) => !isGoal(point)));
    const saves = (step: Step): boolean => isUsable(step) && this.isGranted(step) && !strays.has(step.to);
    for (let size = -1; size !== strays.size;) {
      size = strays.size;
      for (const point of strays) if (this.steps(point).some(saves)) strays.delete(point);
    }
    return strays;
  }
}

function follow(part: Part, event: number, before: Values, after: number[]): boolean {
  if (part.kind === "table") {
    const row = part.table.next[before[part.variable]! * part.table.events + event]!;
    if (row >= 0) after[part.variable] = row;
    return row >= 0;
  }

  const edge = part.edges.get(event)?.find(({ guard }) => valueOf(guard, before));
  for (const { variable, value } of edge?.updates ?? []) after[variable] = valueOf(value, before);
  return edge !== undefined || !part.edges.has(event);
}
