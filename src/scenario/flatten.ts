// Inlines a diagram's references, and turns its fragments into the branches and cycles of one graph.
import { fail, type Problem } from "../text/diagnostics.js";
import { lineOf, type Span } from "../text/source.js";
import {
  DEEPEST_NESTING,
  type Diagram,
  type Fragment,
  type Graph,
  type Item,
  type Message,
  type Operand,
  type Reference,
  type Region,
} from "./diagram.js";
import type { Branch, Choice, Hmsc, HmscNode } from "./hmsc.js";
import { arrowMsc, inParallel, inSequence, OUTSIDE, type Msc } from "./msc.js";
import { Namer } from "./spelling.js";

/** Nodes and events together. */
const LARGEST_GRAPH = 1_000_000;
const MOST_UNROLLED = 32;

type Traits = Pick<HmscNode, "choice" | "branch" | "mark">;

interface Draft extends Traits {
  readonly name: string | undefined;
  readonly span: Span;
  /** Undefined for a junction. */
  readonly parts: Msc[] | undefined;
  readonly successors: Draft[];
}

export function flatten(diagram: Diagram): Hmsc {
  return new Flattening(diagram).result();
}

class Flattening {
  private readonly drafts: Draft[] = [];
  private readonly levels = new Map<Graph, Draft>();
  private readonly recursions = new Map<Reference, Reference[]>();
  private readonly warnings = new Map<object, Problem>();
  private readonly arrows = new Map<Message | Reference, Msc>();
  private readonly choices = new Map<object, { choice: Choice; branches: Branch[] }>();
  private readonly timed: ReadonlySet<Region>;
  private readonly references: Reference[] = [];

  /** What comes next is appended here. */
  private current: Draft;
  /** What the next chart is to be called. */
  private pendingName: string | undefined;
  private size = 0;
  private depth = 0;

  constructor(private readonly diagram: Diagram) {
    const moments = (diagram.constraints ?? []).flatMap(({ from, to }) => [from, to]);
    this.timed = new Set(moments.flatMap((moment) => ("region" in moment ? moment.region : [])));
    this.current = this.junction(diagram.span);
  }

  result(): Hmsc {
    const { diagram } = this;
    const end = this.junction(diagram.span);
    this.enclose(diagram.body, end);

    const reached = new Set([this.drafts[0]!]);
    for (const { successors } of reached) for (const successor of successors) reached.add(successor);
    const drafts = this.drafts.filter((draft) => reached.has(draft));
    const positions = new Map(drafts.map((draft, position) => [draft, position]));

    // Charts choose their names first.
    const namer = new Namer();
    const nameOf = ({ name, span }: Draft): string => namer.name(name ?? `L${lineOf(span)}`);
    const names = drafts.map((draft) => draft.parts && nameOf(draft));
    const nodes = drafts.map((draft, position): HmscNode => {
      const { span, parts, successors, choice, branch, mark } = draft;
      return {
        name: names[position] ?? nameOf(draft),
        span,
        msc: inSequence(parts ?? []),
        successors: successors.map((successor) => positions.get(successor)!),
        isJunction: parts === undefined,
        choice,
        branch,
        mark,
      };
    });
    return {
      diagram,
      participants: diagram.participants.map(({ name }) => name),
      nodes,
      end: positions.get(end),
      levels: [...this.levels].flatMap(([graph, draft]) =>
        positions.has(draft) ? { graph, entry: positions.get(draft)! } : [],
      ),
      recursions: [...this.recursions.values()],
      warnings: [...diagram.warnings, ...this.warnings.values()],
    };
  }

  /** Both its end and a `break` lead to `exit`. */
  private enclose(body: readonly Item[], exit: Draft): void {
    this.sequence(body, exit);
    this.goTo(exit);
  }

  private sequence(body: readonly Item[], escape: Draft): void {
    for (const item of body) {
      if (item.kind === "message") this.append(this.mscOf(item), item.span);
      else if (item.kind === "drawing") this.append(item.msc, item.span);
      else if (item.kind === "graph") this.graph(item, escape);
      else if (item.kind === "reference") this.region(item, () => this.reference(item));
      else this.region(item, () => this.fragment(item, escape));
    }
  }

  private region(region: Region, fill: () => void): void {
    const mark = (kind: "top" | "bottom"): void => {
      if (this.timed.has(region)) this.goTo(this.junction(region.span, { mark: { kind, region } }));
    };
    mark("top");
    this.nested(region.span, fill);
    mark("bottom");
  }

  private reference(reference: Reference): void {
    const { name, span, definition } = reference;
    if (definition === undefined) return this.append(this.mscOf(reference), span);

    const first = this.references.findIndex((outer) => outer.definition === definition);
    if (first >= 0 || definition.body === this.diagram.body)
      return void this.recursions.set(reference, [...this.references.slice(first + 1), reference]);

    this.references.push(reference);
    this.goTo(this.junction(span));
    this.pendingName = name;
    this.enclose(definition.body, this.junction(span));
    this.pendingName = undefined;
    this.references.pop();
  }

  private graph(graph: Graph, escape: Draft): void {
    const { vertices } = graph;
    const exit = this.junction(graph.span);
    const entries = vertices.map(({ span }) => this.junction(span));
    if (!this.levels.has(graph)) this.levels.set(graph, entries[0]!);
    this.goTo(entries[0]!);

    const reached = new Set([0]);
    for (const position of reached) {
      const vertex = vertices[position]!;
      const successors = [...new Set(vertex.successors)];
      for (const successor of successors) reached.add(successor);

      this.current = entries[position]!;
      this.pendingName = vertex.name;
      this.region(vertex, () => this.sequence(vertex.body ?? [], escape));
      this.pendingName = undefined;

      const targets = [...successors.map((next) => entries[next]!), ...(vertex.isEnd ? [exit] : [])];
      if (targets.length === 1) this.goTo(targets[0]!);
      if (targets.length <= 1) continue;

      const { choice, branches } = this.choiceOf(vertex, "graph", () =>
        targets.map((_, k) => {
          const { name = "end", guard = name, span = vertex.span } = vertices[successors[k] ?? -1] ?? {};
          return { guard, isBypass: false, span, gap: undefined };
        }),
      );
      const starts = branches.map((branch) => this.junction(branch.span, { branch }));
      starts.forEach((start, k) => start.successors.push(targets[k]!));
      this.fork(choice, starts);
    }
    this.current = exit;
  }

  private fragment(fragment: Fragment, escape: Draft): void {
    const { kind, span, operands, bypass } = fragment;
    if (kind === "par") return this.parallel(fragment);
    if (kind === "group" || kind === "critical") return this.sequence(operands[0]!.body, escape);

    const { choice, branches } = this.choiceOf(fragment, kind, () => [
      ...operands.map(({ guard, span, opening }) => ({ guard, isBypass: false, span, gap: opening })),
      ...(kind === "alt" ? [] : [{ guard: operands[0]!.guard, isBypass: true, span, gap: bypass }]),
    ]);
    if (kind === "loop") return this.loop(fragment, choice, branches);

    const starts = branches.map((branch) => this.junction(branch.span, { branch }));
    const join = this.junction(span);
    this.fork(choice, starts);
    starts.forEach((start, k) => {
      this.current = start;
      this.sequence(operands[k]?.body ?? [], escape);
      this.goTo(kind === "break" && k === 0 ? escape : join);
    });
    this.current = join;
  }

  private loop(loop: Fragment, choice: Choice, [round, leaving]: readonly Branch[]): void {
    const { span, operands, times = { least: 0, most: Infinity } } = loop;
    const isLong = times.least > MOST_UNROLLED || (times.most > MOST_UNROLLED && times.most < Infinity);
    const { least, most } = isLong ? { least: Math.min(times.least, 1), most: Infinity } : times;
    if (isLong) {
      const message = `a loop is counted up to ${MOST_UNROLLED} rounds, so this one is read as running any number of times`;
      this.warnings.set(loop, { span, message });
    }

    const exit = this.junction(span, { branch: leaving });
    for (let count = 0; count < (most < Infinity ? most : least + 1); count++) {
      const start = this.junction(span, { branch: round });
      const head = count < least ? this.goTo(start) : this.fork(choice, [start, exit]);
      this.current = start;
      this.sequence(operands[0]!.body, exit);
      if (count === least && most === Infinity) this.goTo(head);
    }
    if (most < Infinity) this.goTo(exit);
    this.current = exit;
  }

  /** Operands without branches become one chart. Any other is exactly a sequel if it shares no participant. */
  private parallel(par: Fragment): void {
    const charts = par.operands.map(({ body }) => this.straight(body));
    const casts = par.operands.map(({ body }) => this.castOf(body));
    const clash = casts.findIndex(
      (cast, k) =>
        !charts[k] && casts.some((other) => other !== cast && [...cast].some((one) => other.has(one))),
    );
    const inTurn = ({ body, span }: Operand): void => this.enclose(body, this.junction(span));
    if (clash >= 0) {
      this.warnings.set(par, {
        span: par.span,
        message: `the parts of this 'par' are read one after another, since the one on line ${lineOf(par.operands[clash]!.span)} has a branch, a loop or a critical region, and shares a participant with another`,
        hint: "races between the parts may then be reported needlessly, and a log that interleaves them is refused",
      });
      return par.operands.forEach(inTurn);
    }

    this.append(inParallel(charts.filter((chart) => chart !== undefined)), par.span);
    par.operands.filter((_, k) => !charts[k]).forEach(inTurn);
  }

  /** The one chart that these items make, if they do. */
  private straight(body: readonly Item[]): Msc | undefined {
    const parts: Msc[] = [];
    for (const item of body) {
      const part = this.nested(item.span, () => this.straightItem(item));
      if (part === undefined) return undefined;
      this.grow(1 + part.events.length, item.span);
      parts.push(part);
    }
    return inSequence(parts);
  }

  private straightItem(item: Item): Msc | undefined {
    if (item.kind === "message") return this.mscOf(item);
    if (item.kind === "drawing") return item.msc;
    if (item.kind === "graph" || this.timed.has(item)) return undefined;
    if (item.kind === "reference") {
      if (item.definition === undefined) return this.mscOf(item);
      if (this.references.some(({ definition }) => definition === item.definition)) return undefined;

      this.references.push(item);
      const chart = this.straight(item.definition.body);
      this.references.pop();
      return chart;
    }
    if (item.kind !== "par" && item.kind !== "group") return undefined;

    const charts = item.operands.map(({ body }) => this.straight(body));
    return charts.every((chart) => chart !== undefined) ? inParallel(charts) : undefined;
  }

  private castOf(body: readonly Item[]): Set<string> {
    const cast = new Set<string>();
    const bodies = new Set([body]);
    for (const items of bodies) {
      for (const item of items) {
        if (item.kind === "message") cast.add(item.from).add(item.to);
        else if (item.kind === "drawing") for (const { agent } of item.msc.events) cast.add(agent);
        else if (item.kind === "graph") for (const { body = [] } of item.vertices) bodies.add(body);
        else if (item.kind !== "reference") for (const { body } of item.operands) bodies.add(body);
        else if (item.definition) bodies.add(item.definition.body);
        else for (const agent of item.over) cast.add(agent);
      }
    }
    cast.delete(OUTSIDE);
    return cast;
  }

  private mscOf(item: Message | Reference): Msc {
    if (!this.arrows.has(item)) {
      const { span } = item;
      const msc =
        item.kind === "message"
          ? arrowMsc(item.from, item.to, item.label || "unnamed", span, item.labelEnd)
          : inParallel(item.over.map((agent) => arrowMsc(agent, agent, item.name || "unnamed", span)));
      this.arrows.set(item, msc);
    }
    return this.arrows.get(item)!;
  }

  private choiceOf(
    owner: Region,
    kind: Choice["kind"],
    branches: () => Branch[],
  ): { choice: Choice; branches: Branch[] } {
    if (!this.choices.has(owner))
      this.choices.set(owner, { choice: { kind, span: owner.span }, branches: branches() });
    return this.choices.get(owner)!;
  }

  private append(msc: Msc, span: Span): void {
    if (this.current.parts === undefined) {
      this.goTo(this.add({ name: this.pendingName, span, parts: [], successors: [] }));
      this.pendingName = undefined;
    }
    this.grow(msc.events.length, span);
    this.current.parts!.push(msc);
  }

  private fork(choice: Choice, starts: readonly Draft[]): Draft {
    const fork = this.goTo(this.junction(choice.span, { choice }));
    for (const start of starts) fork.successors.push(start);
    return fork;
  }

  private goTo(draft: Draft): Draft {
    this.current.successors.push(draft);
    return (this.current = draft);
  }

  private junction(span: Span, traits: Traits = {}): Draft {
    return this.add({ name: undefined, span, parts: undefined, successors: [], ...traits });
  }

  private add(draft: Draft): Draft {
    this.grow(1, draft.span);
    this.drafts.push(draft);
    return draft;
  }

  private grow(amount: number, span: Span): void {
    this.size += amount;
    if (this.size > LARGEST_GRAPH) {
      const limit = LARGEST_GRAPH.toLocaleString("en");
      fail(
        span,
        `with its references and counted loops written out, the diagram has more than ${limit} events and nodes`,
      );
    }
  }

  private nested<Result>(span: Span, work: () => Result): Result {
    if (++this.depth > 3 * DEEPEST_NESTING) fail(span, "references and fragments are nested too deeply here");
    const result = work();
    this.depth--;
    return result;
  }
}
