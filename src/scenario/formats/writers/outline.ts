// Rewrites a diagram's graphs, drawings and references as arrows, notes and nested blocks.
import { fail } from "../../../text/diagnostics.js";
import type { Span } from "../../../text/source.js";
import {
  DEEPEST_NESTING,
  type Diagram,
  type Fragment,
  type Graph,
  type Interval,
  type Item,
  type Moment,
  type Reference,
  type TimeConstraint,
  type Vertex,
} from "../../diagram.js";
import { describeEvent, type Msc } from "../../msc.js";
import { timesOf } from "../nesting.js";
import { stepsOfDrawing } from "./drawing.js";
import { patternOf } from "./elimination.js";
import { firstVertex, NOTHING, partsOf, type Pattern } from "./pattern.js";
import { blockOf, isBlock, type Block, type Outline, type Step, type Warnings } from "./steps.js";

const MOST_STEPS = 500_000;

export function outlineOf(diagram: Diagram, canSlope: boolean, warnings: Warnings): Outline {
  const { name, participants, body, constraints = [] } = diagram;
  const steps = new Outlining(diagram, canSlope, warnings).sequence(body);
  const notes = constraints.map((constraint): Step => {
    const { span } = constraint;
    warnings.add(span, "this notation has no time constraints, so this is written as a note");
    return { kind: "note", span, text: describeConstraint(constraint), over: [] };
  });
  return { title: name, participants, steps: [...steps, ...notes] };
}

export function describeConstraint({ from, to, intervals }: TimeConstraint): string {
  return `time ${intervalsText(intervals)} between: ${describeMoment(from)}, and ${describeMoment(to)}`;
}

export function intervalsText(intervals: readonly Interval[]): string {
  const text = ({ low, high, isLowOpen, isHighOpen }: Interval): string =>
    `${isLowOpen ? "(" : "["}${numeral(low)},${numeral(high)}${isHighOpen || high === Infinity ? ")" : "]"}`;
  return intervals.map(text).join("+");
}

/** Without an exponent. */
export function numeral(value: number): string {
  return value.toLocaleString("en", { useGrouping: false, maximumSignificantDigits: 21 }).replace("∞", "inf");
}

function describeMoment(moment: Moment): string {
  if (moment.kind === "origin") return "the run begins";
  if (moment.kind === "event") return describeEvent(moment.event);

  const { region } = moment;
  return `${"name" in region ? region.name : `the ${region.kind}`} ${moment.kind === "top" ? "begins" : "ends"}`;
}

class Outlining {
  private readonly drawings = new Map<Msc, Step[]>();
  private readonly patterns = new Map<Graph, Pattern>();
  /** The charts that are being written. */
  private readonly open: Set<readonly Item[]>;
  private size = 0;
  private depth = 0;

  constructor(
    diagram: Diagram,
    private readonly canSlope: boolean,
    private readonly warnings: Warnings,
  ) {
    this.open = new Set([diagram.body]);
  }

  sequence(body: readonly Item[]): Step[] {
    return body.flatMap((item) => {
      const steps = this.item(item);
      this.size += item.kind === "drawing" ? 1 + item.msc.events.length : 1;
      if (this.size > MOST_STEPS)
        fail(
          item.span,
          `written out, the diagram would have more than ${MOST_STEPS.toLocaleString("en")} lines`,
        );
      return steps;
    });
  }

  private item(item: Item): Step[] {
    switch (item.kind) {
      case "message":
        return [item];
      case "drawing":
        if (!this.drawings.has(item.msc))
          this.drawings.set(item.msc, stepsOfDrawing(item.msc, this.canSlope, this.warnings));
        return this.drawings.get(item.msc)!;
      case "graph":
        if (!this.patterns.has(item)) this.patterns.set(item, patternOf(item, this.warnings));
        return this.nested(item.span, () => this.graph(item));
      case "reference":
        return [this.reference(item)];
      default:
        return [this.fragment(item)];
    }
  }

  private fragment({ kind, span, operands, times }: Fragment): Block {
    const written = operands.map(({ guard, body }) => ({
      guard,
      steps: this.nested(span, () => this.sequence(body)),
    }));
    return kind === "loop"
      ? loopOf(span, written[0]!.guard, times, written[0]!.steps)
      : { kind, span, operands: written };
  }

  private reference({ name, span, over, definition }: Reference): Step {
    if (definition === undefined)
      return { kind: over.length > 0 ? "reference" : "note", span, text: name, over };
    if (this.open.has(definition.body)) {
      this.warnings.add(span, `'${name}' refers to itself, so this reference is written as a note`);
      return { kind: "note", span, text: `ref ${name}`, over };
    }

    this.open.add(definition.body);
    const steps = this.nested(span, () => this.sequence(definition.body));
    this.open.delete(definition.body);
    // A `break` does not stop at a group, but it does at a loop.
    return blockOf("group", span, name, breaksOut(steps) ? [blockOf("loop", span, "1 time", steps)] : steps);
  }

  private graph(graph: Graph): Step[] {
    const pattern = this.patterns.get(graph)!;
    const only = pattern.kind === "vertex" ? graph.vertices[pattern.vertex]!.body : undefined;
    return only ? this.sequence(only) : this.pattern(pattern, graph, undefined);
  }

  /** `heading` is the guard that stands directly above it, and need not be said again. */
  private pattern(pattern: Pattern, graph: Graph, heading: string | undefined): Step[] {
    const { span, vertices } = graph;
    const operandOf = (part: Pattern, isHeaded: boolean): Block["operands"][number] => {
      const first = vertices[firstVertex(part)]!;
      const guard = isHeaded ? (first.guard ?? titleOf(first)) : "";
      return { guard, steps: this.nested(span, () => this.pattern(part, graph, guard)) };
    };

    switch (pattern.kind) {
      case "vertex":
        return this.vertex(vertices[pattern.vertex]!, heading, true);
      case "sequence":
        return pattern.parts.flatMap((part, k) =>
          part.kind === "vertex"
            ? this.vertex(vertices[part.vertex]!, k === 0 ? heading : undefined, false)
            : this.pattern(part, graph, undefined),
        );
      case "loop": {
        const isHeaded = pattern.least === 0 && partsOf("sequence", pattern.body)[0]!.kind === "vertex";
        const { guard, steps } = operandOf(pattern.body, isHeaded);
        return [loopOf(span, guard, { least: pattern.least, most: Infinity }, steps)];
      }
      case "choice": {
        const operands = pattern.parts.flatMap((part) => (part === NOTHING ? [] : operandOf(part, true)));
        if (operands.length === 1) return [{ kind: "opt", span, operands }];
        if (operands.length < pattern.parts.length) operands.push({ guard: "", steps: [] });
        return [{ kind: "alt", span, operands }];
      }
    }
  }

  private vertex(vertex: Vertex, heading: string | undefined, isAlone: boolean): Step[] {
    const { span, body = [], guard = "" } = vertex;
    const steps = this.nested(span, () => this.sequence(body));
    if (breaksOut(steps))
      this.warnings.add(
        span,
        "a 'break' in this node leaves the whole graph, but as written only the nearest loop",
      );

    const isReference = body.length === 1 && body[0]!.kind === "reference";
    const named = isReference || steps.length === 0 ? steps : [blockOf("group", span, vertex.name, steps)];
    const [group] = named;
    const isSaid = isAlone && group?.kind === "group" && group.operands[0]!.guard === heading;
    const note: Step[] =
      guard === "" || guard === heading ? [] : [{ kind: "note", span, text: guard, over: [] }];
    return [...note, ...(isSaid ? group.operands[0]!.steps : named)];
  }

  private nested(span: Span, work: () => Step[]): Step[] {
    if (++this.depth > DEEPEST_NESTING)
      fail(span, `written out, fragments would be nested more than ${DEEPEST_NESTING} deep here`);
    const steps = work();
    this.depth--;
    return steps;
  }
}

function titleOf({ name, body = [] }: Vertex): string {
  return body.length === 1 && body[0]!.kind === "reference" ? body[0]!.name : name;
}

/** Only its label can say how often a loop runs. */
function loopOf(span: Span, guard: string, times: Fragment["times"], steps: readonly Step[]): Block {
  const countOf = ({ least, most } = { least: 0, most: Infinity }): string =>
    least === most ? `${least} times` : `${least}..${most === Infinity ? "*" : most}`;
  if (countOf(timesOf(guard)) === countOf(times)) return blockOf("loop", span, guard, steps);

  const note: Step[] = guard === "" ? [] : [{ kind: "note", span, text: guard, over: [] }];
  return blockOf("loop", span, countOf(times), [...note, ...steps]);
}

function breaksOut(steps: readonly Step[]): boolean {
  return steps.some(
    (step) =>
      step.kind === "break" ||
      (isBlock(step) &&
        !["loop", "par"].includes(step.kind) &&
        step.operands.some((one) => breaksOut(one.steps))),
  );
}
