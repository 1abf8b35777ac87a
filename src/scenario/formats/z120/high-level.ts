// The statements of a high-level chart as a graph.
import { fail } from "../../../text/diagnostics.js";
import { lineOf, type Span, type Word } from "../../../text/source.js";
import { DEEPEST_NESTING, type Graph, type Item, type Operand, type Vertex } from "../../diagram.js";
import { reachableNodes } from "../../graph.js";
import { labelled, listIn, type Chart } from "./chart.js";
import { fragmentOf, regionOf } from "./expressions.js";
import { failTooDeep } from "./parser.js";
import type { NodeStatement, Operation, Operator } from "./statements.js";

interface Node {
  readonly vertex: Vertex & { readonly successors: number[] };
  readonly successors: Word[];
}

interface Level {
  readonly span: Span;
  start: Node | undefined;
  readonly nodes: Node[];
}

/** An expression whose operands are graphs, and whose end is still to come. */
interface Frame {
  readonly head: NodeStatement;
  readonly operation: Operation;
  readonly outer: Level;
  readonly operands: Operand[];
}

export function readHighLevel(chart: Chart, statements: readonly NodeStatement[]): void {
  chart.definition.body.push(new HighLevelReader(chart).read(statements));
}

class HighLevelReader {
  private readonly frames: Frame[] = [];
  private level: Level;
  /** The node that a statement without a label goes on with. */
  private last: Node | undefined;

  constructor(private readonly chart: Chart) {
    this.level = { span: chart.span, start: undefined, nodes: [] };
  }

  read(statements: readonly NodeStatement[]): Graph {
    for (const statement of statements) this.take(statement);
    const open = this.frames.at(-1);
    if (open) fail(open.head.span, `this '${open.operation.operator}' is never ended`);
    return this.graph();
  }

  private take(statement: NodeStatement): void {
    const { chart } = this;
    const { label, content, span } = statement;
    switch (content.kind) {
      case "nothing":
        return;
      case "initial":
        return this.start(statement);
      case "expr":
        if (label) this.open(statement, { operator: "par", span, bounds: [] });
        return this.start(statement);
      case "par expr":
        this.endOperand("par", span);
        return this.start(statement);
      case "begin":
        return this.open(statement, content);
      case "separator":
        return void this.endOperand(content.operator, span);
      case "end":
        return this.close(statement, content.operator);
      case "endexpr":
        return this.frames.length > 0 ? this.close(statement, "par") : undefined;
      case "bare":
        return label ? this.add(statement, {}) : this.extend(statement);
      case "final":
        if (statement.successors.length > 0)
          chart.warn(span, "nothing follows a final node, so its connections are passed over");
        return this.add({ ...statement, successors: [] }, { isEnd: true });
      case "condition":
        chart.noteCondition(content.text, content.isGuard);
        return this.add(statement, content.isGuard ? { guard: content.text.text } : {});
      case "reference":
        return this.add(statement, { body: [regionOf(chart, content, span, chart.cast)] }, content.label);
    }
  }

  private start(statement: NodeStatement): void {
    const { span } = statement;
    const first = this.level.start?.vertex.span;
    if (first) this.chart.refuse(span, `there is a start already, on line ${lineOf(first)}`);
    const vertex = { name: "start", span, body: undefined, successors: [], isEnd: false };
    this.last = this.level.start = { vertex, successors: [] };
    this.extend(statement);
  }

  private add(
    statement: NodeStatement,
    traits: { body?: Item[]; isEnd?: boolean; guard?: string },
    alias?: Word,
  ): void {
    const { label, span } = statement;
    if (label === undefined)
      return this.chart.refuse(span, "this node has no label", "begin it with one, such as 'L1:'");

    const vertex = { name: label.text, span, body: undefined, successors: [], isEnd: false, ...traits };
    this.last = { vertex, successors: [] };
    this.level.nodes.push(this.last);
    this.chart.register({ region: vertex }, [label, alias], []);
    this.extend(statement);
  }

  private extend({ timings, successors, span }: NodeStatement): void {
    if (!this.last || (this.last.vertex.isEnd && successors.length > 0) || this.last.successors.length > 0)
      return this.chart.refuse(span, "this belongs to no node", "begin it with a label, or with 'initial'");
    this.chart.register({ region: this.last.vertex }, [], timings);
    for (const successor of successors) this.last.successors.push(successor);
  }

  private open(head: NodeStatement, operation: Operation): void {
    if (this.frames.length === DEEPEST_NESTING) failTooDeep(head.span);
    this.frames.push({ head, operation, outer: this.level, operands: [] });
    this.level = { span: head.span, start: undefined, nodes: [] };
    this.last = undefined;
  }

  private endOperand(operator: Operator, span: Span): Frame {
    const frame = this.frames.at(-1);
    if (frame?.operation.operator !== operator) fail(span, `no '${operator}' is open here`);
    if (frame.operands.length > 0 && ["opt", "loop", "exc"].includes(operator))
      fail(this.level.span, `'${operator}' has only one operand`);

    frame.operands.push({ guard: "", span: this.level.span, body: [this.graph()] });
    this.level = { span, start: undefined, nodes: [] };
    this.last = undefined;
    return frame;
  }

  private close(statement: NodeStatement, operator: Operator): void {
    const { head, operation, outer, operands } = this.endOperand(operator, statement.span);
    this.frames.pop();
    this.level = outer;
    const body = [fragmentOf(this.chart, operation, operands)];
    this.add(
      { ...statement, label: head.label, span: head.span },
      { body },
      head.content.kind === "begin" ? head.content.label : undefined,
    );
  }

  private graph(): Graph {
    const { chart } = this;
    const { span, start, nodes } = this.level;
    if (start === undefined)
      fail(span, "this high-level chart has no start", "add one, such as 'initial connect L1;'");

    const positions = new Map<string, number[]>();
    nodes.forEach(({ vertex }, k) => {
      const first = positions.get(vertex.name)?.[0];
      if (first)
        chart.refuse(
          vertex.span,
          `the node '${vertex.name}' is defined already, on line ${lineOf(nodes[first - 1]!.vertex.span)}`,
        );
      else listIn(positions, vertex.name).push(k + 1);
    });

    const vertices = [start, ...nodes].map(({ vertex, successors }) => {
      for (const label of successors) vertex.successors.push(labelled(chart, positions, label) ?? 0);
      return vertex;
    });
    const reached = reachableNodes(0, (position) => vertices[position]!.successors);
    for (const { name, span } of vertices.filter(({ body }, position) => body && !reached.has(position)))
      chart.warn(span, `no path from the start leads to '${name}', so it is part of no run`);
    return { kind: "graph", span, vertices };
  }
}
