// Sorts the statements of a basic chart, in either textual form, into one list of steps for each instance.
import { fail } from "../../../text/diagnostics.js";
import { lineOf, type Span, type Word } from "../../../text/source.js";
import { DEEPEST_NESTING } from "../../diagram.js";
import { addInstance, type Chart } from "./chart.js";
import { failTooDeep } from "./parser.js";
import type {
  BasicStatement,
  Beginning,
  Boundary,
  Condition,
  Cover,
  EventStatement,
  Referring,
  Timing,
} from "./statements.js";

export interface Occurrence extends Omit<EventStatement, "kind"> {
  readonly agent: string;
  readonly span: Span;
  readonly timings: Timing[];
}

/** One event, or those of a coregion. */
export interface Row {
  readonly kind: "row";
  readonly occurrences: Occurrence[];
}

/** One instance's part in a reference or an inline expression. */
export interface Copy {
  readonly kind: "copy";
  readonly head: Referring | Beginning;
  readonly span: Span;
  /** All who are said to share it. */
  readonly cover: ReadonlySet<string>;
  readonly operands: { readonly span: Span; readonly guards: string[]; readonly steps: Step[] }[];
  readonly timings: Timing[];
}

export type Step = Row | Copy;

export type Lifelines = ReadonlyMap<string, readonly Step[]>;

interface Lane {
  readonly name: string;
  readonly steps: Step[];
  /** The expressions that have begun, outermost first, each with the lanes on which that one statement began it. */
  readonly open: { readonly copy: Copy; readonly lanes: readonly Lane[] }[];
  coregion?: { readonly row: Row; readonly span: Span };
  label?: Word;
  /** Those of its last event or expression. */
  timings?: Timing[];
  hasEnded?: boolean;
}

export function lifelinesOf(chart: Chart, statements: readonly BasicStatement[]): Lifelines {
  declareInstances(chart, statements);
  return new LifelineReader(chart).read(statements);
}

function declareInstances(chart: Chart, statements: readonly BasicStatement[]): void {
  const known = { instance: new Map<string, Word>(), declaration: new Map<string, Word>() };
  const doubles = { instance: new Map<string, Word>(), declaration: new Map<string, Word>() };
  for (const { owners, content } of statements) {
    if (content.kind !== "instance" && content.kind !== "declaration") continue;

    const heads = content.kind === "declaration" ? content.names : content.name ? [content.name] : owners!;
    for (const name of heads === "all" ? [] : heads) {
      addInstance(chart.instances, name.text, name.span);
      const words = known[content.kind].has(name.text) ? doubles[content.kind] : known[content.kind];
      if (!words.has(name.text)) words.set(name.text, name);
    }
  }
  for (const name of chart.instances.keys()) {
    const kind = doubles.instance.has(name) ? "instance" : "declaration";
    const second = doubles[kind].get(name);
    if (second) chart.doubles.push({ first: known[kind].get(name)!, second });
  }
}

class LifelineReader {
  private readonly lanes: ReadonlyMap<string, Lane>;
  private readonly everyone: ReadonlySet<string>;
  /** Whom a statement without names before it is about. */
  private current: readonly Lane[] = [];

  constructor(private readonly chart: Chart) {
    this.everyone = new Set(chart.instances.keys());
    this.lanes = new Map([...this.everyone].map((name) => [name, { name, steps: [], open: [] }]));
  }

  read(statements: readonly BasicStatement[]): Lifelines {
    for (const statement of statements) {
      const { owners, content } = statement;
      const names = content.kind === "instance" && content.name ? [content.name] : owners;
      if (names) this.current = this.lanesOf(names);
      // The events of an unknown instance would only repeat its error.
      if (this.current.length > 0 || this.chart.file.problems.length === 0) this.take(statement);
    }
    for (const lane of this.lanes.values()) this.demandClosed(lane);
    return new Map([...this.lanes].map(([name, { steps }]) => [name, steps]));
  }

  private lanesOf(cover: Cover): Lane[] {
    if (cover === "all") return [...this.lanes.values()];
    const lanes = cover.flatMap(({ text, span }) => {
      if (this.lanes.has(text)) return this.lanes.get(text)!;
      const hint = this.chart.hint(text, this.everyone);
      this.chart.refuse(
        span,
        `this chart has no instance '${text}'`,
        hint ?? `begin it with '${text}: instance;'`,
      );
      return [];
    });
    return [...new Set(lanes)];
  }

  private take(statement: BasicStatement): void {
    const { chart } = this;
    const { content, span } = statement;
    if (content.kind === "nothing" || content.kind === "declaration") return;
    if (content.kind === "gate") return this.current.length > 0 ? chart.warn(span, GATE_WARNING) : undefined;
    if (content.kind === "separator" || content.kind === "end") return this.endOperand(content, statement);

    const isCommon = content.kind === "condition" || content.kind === "reference" || content.kind === "begin";
    if (this.current.length === 0 && statement.owners !== "all")
      return chart.refuse(span, "this belongs to no instance", "begin one with 'instance A;'");
    if (content.kind === "instance") return this.beginInstance(content.isDecomposed, span);
    if (this.current.length > 1 && !isCommon && content.kind !== "times")
      return chart.refuse(
        span,
        "this belongs to one instance, but several are named",
        "put its name and a colon before it",
      );
    if (statement.owners !== "all" && this.current[0]!.hasEnded)
      return chart.refuse(span, `the instance '${this.current[0]!.name}' has ended above`);

    if (content.kind === "condition") this.condition(content);
    else if (content.kind === "reference" || content.kind === "begin")
      this.share(content, content.shared, span);
    else for (const lane of this.current) this.takeOwn(lane, statement);
    this.addTimings(statement);
  }

  private beginInstance(isDecomposed: boolean, span: Span): void {
    for (const lane of this.current) lane.hasEnded = false;
    if (isDecomposed)
      this.chart.warn(
        span,
        "the chart that decomposes this instance is not put in its place, but read on its own",
      );
  }

  private takeOwn(lane: Lane, { content, span }: BasicStatement): void {
    if (content.kind === "label") lane.label = content.name;
    if (content.kind === "event") {
      const label = content.label ?? lane.label;
      const occurrence = { ...content, label, agent: lane.name, span, timings: (lane.timings = []) };
      lane.label = undefined;
      if (lane.coregion) lane.coregion.row.occurrences.push(occurrence);
      else stepsOf(lane).push({ kind: "row", occurrences: [occurrence] });
    }
    if (content.kind === "concurrent") {
      this.demandOrdered(lane, span);
      lane.coregion = { row: { kind: "row", occurrences: [] }, span };
    }
    if (content.kind === "endconcurrent") {
      if (!lane.coregion) this.chart.refuse(span, `'${lane.name}' is in no coregion here`);
      else if (lane.coregion.row.occurrences.length > 0) stepsOf(lane).push(lane.coregion.row);
      lane.coregion = undefined;
    }
    if (content.kind === "endinstance" && lane.open.length === 0) lane.hasEnded = true;
  }

  private addTimings({ timings, span }: BasicStatement): void {
    const list = this.current[0]?.timings;
    if (!list && timings.length > 0) this.chart.refuse(span, "this time constraint follows no event");
    for (const timing of timings) list?.push(timing);
  }

  private condition({ text, isGuard }: Condition): void {
    this.chart.noteCondition(text, isGuard);
    if (!isGuard) return;

    const operands = this.current.map(({ open }) => open.at(-1)?.copy.operands.at(-1));
    if (operands.every((operand) => operand?.steps.length === 0)) operands[0]?.guards.push(text.text);
    else this.chart.warn(text.span, "this guard does not begin an operand, so it is read as always true");
  }

  private share(head: Referring | Beginning, shared: Cover, span: Span): void {
    const lanes = this.current;
    const cover =
      shared === "all" ? this.everyone : new Set([...lanes, ...this.lanesOf(shared)].map(({ name }) => name));
    for (const lane of lanes) {
      this.demandOrdered(lane, span);
      const operands = head.kind === "begin" ? [{ span, guards: [], steps: [] }] : [];
      const copy: Copy = { kind: "copy", head, span, cover, operands, timings: (lane.timings = []) };
      stepsOf(lane).push(copy);
      if (head.kind === "begin" && lane.open.push({ copy, lanes }) > DEEPEST_NESTING) failTooDeep(span);
    }
  }

  private endOperand({ kind, operator }: Boundary, statement: BasicStatement): void {
    const { span } = statement;
    const innermost = this.current[0]?.open.at(-1);
    if (innermost === undefined)
      fail(
        span,
        `no '${operator}' has begun on ${this.current[0] ? `'${this.current[0].name}'` : "any instance"}`,
      );
    if (kind === "separator" && ["opt", "loop", "exc"].includes(operator))
      fail(
        span,
        `'${operator}' has only one operand`,
        `did you mean '${operator} begin' or '${operator} end'?`,
      );

    for (const lane of (this.current = innermost.lanes)) {
      const { copy, lanes } = lane.open.at(-1)!;
      const begun = (copy.head as Beginning).operator;
      if (begun !== operator || lanes !== innermost.lanes)
        fail(span, `the '${begun}' on line ${lineOf(copy.span)} has to end first`);

      this.demandOrdered(lane, span);
      if (kind === "separator") copy.operands.push({ span, guards: [], steps: [] });
      else lane.open.pop();
      lane.timings = copy.timings;
    }
    this.addTimings(statement);
  }

  private demandOrdered({ coregion }: Lane, span: Span): void {
    if (coregion)
      fail(
        span,
        `the coregion on line ${lineOf(coregion.span)} has to end first`,
        "end it with 'endconcurrent;'",
      );
  }

  private demandClosed({ coregion, open }: Lane): void {
    if (coregion) fail(coregion.span, "this coregion is never ended", "end it with 'endconcurrent;'");
    const head = open.at(-1)?.copy.head as Beginning | undefined;
    if (head)
      fail(head.span, `this '${head.operator}' is never ended`, `end it with '${head.operator} end;'`);
  }
}

export const GATE_WARNING =
  "gates of references and inline expressions are not connected, so what passes them is read as lost or found, and orders nothing";

function stepsOf({ open, steps }: Lane): Step[] {
  return open.at(-1)?.copy.operands.at(-1)!.steps ?? steps;
}
