// Reads the `.hmsc` language: nests its statements, resolves their names, and gives the scenario.
import { isScalar, SCALARS, type Scalar } from "../../machine/types.js";
import { fail, failOnAny, type Problem } from "../../text/diagnostics.js";
import type { Word } from "../../text/grammar.js";
import { lineOf, startOf, stemOf, type Source } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import { reachableNodes } from "../graph.js";
import {
  CONVERTER,
  totalOrder,
  type Chart,
  type ChartEvent,
  type Scenario,
  type ScenarioNode,
  type View,
} from "../scenario.js";
import { nestStatements, type EventStatement, type NodeBlock, type Outline } from "./hmsc-blocks.js";
import { parseStatements } from "./hmsc-syntax.js";

const MOST_AGENTS = 256;

export function readHmsc(source: Source): Scenario {
  const outline = nestStatements(parseStatements(source));
  const problems: Problem[] = [];

  const agents = new Declared("agent", listed(outline, "agent"), problems);
  const reserved = agents.words.get(CONVERTER);
  if (reserved)
    problems.push({
      span: reserved.span,
      message: `'${CONVERTER}' is the glue itself, and cannot be an agent`,
    });

  const excess = [...agents.words.values()][MOST_AGENTS];
  if (excess) fail(excess.span, `a scenario has at most ${MOST_AGENTS} agents`);

  const system = single(outline, "system", problems);
  const signals = readSignals(outline, problems);
  const graph = readGraph(outline, source, problems);
  const nodes = outline.nodes.map((block, node): ScenarioNode => ({
    name: block.name.text,
    span: block.name.span,
    views: readViews(block, agents, problems),
    successors: [...graph.successors[node]!],
    mayStop: graph.ends.size === 0 || graph.ends.has(node),
  }));

  failOnAny(problems);
  return {
    name: system?.text ?? stemOf(source),
    span: system?.span ?? startOf(source),
    agents: [...agents.words.keys()],
    ...signals,
    nodes,
    start: graph.start,
    marksEnds: graph.ends.size > 0,
    maps: [],
    rules: [],
    overlap: undefined,
  };
}

/** Names of one kind, each declared once. */
class Declared {
  readonly words = new Map<string, Word>();

  constructor(
    private readonly kind: string,
    words: readonly Word[],
    private readonly problems: Problem[],
  ) {
    for (const word of words) {
      const earlier = this.words.get(word.text);
      if (earlier === undefined) this.words.set(word.text, word);
      else
        problems.push({
          span: word.span,
          message: `${kind} '${word.text}' is already on line ${lineOf(earlier.span)}`,
        });
    }
  }

  has(word: Word): boolean {
    if (!this.words.has(word.text))
      this.problems.push(unknown(this.kind, word, this.words.keys(), this.problems));
    return this.words.has(word.text);
  }
}

/** Past this many faults, hints are not worth comparing every name with every other. */
const MOST_HINTS = 50;

function unknown(
  kind: string,
  { text, span }: Word,
  known: Iterable<string>,
  earlier: readonly Problem[],
): Problem {
  return {
    span,
    message: `unknown ${kind} '${text}'`,
    hint: earlier.length < MOST_HINTS ? didYouMean(text, known) : undefined,
  };
}

function listed({ declarations }: Outline, kind: "agent" | "end" | "never" | "drop" | "data"): Word[] {
  return declarations.flatMap((statement) => (statement.kind === kind ? statement.names : []));
}

function single({ declarations }: Outline, kind: "system" | "start", problems: Problem[]): Word | undefined {
  const [first, ...others] = declarations.flatMap((statement) =>
    statement.kind === kind ? statement.name : [],
  );
  for (const { span } of others) {
    problems.push({ span, message: `there is already a '${kind}' on line ${lineOf(first!.span)}` });
  }
  return first;
}

function readSignals(
  outline: Outline,
  problems: Problem[],
): Pick<Scenario, "data" | "neverSpeculate" | "droppable" | "warnings"> {
  const data = new Map<string, Scalar>();
  for (const statement of outline.declarations) {
    if (statement.kind !== "data") continue;
    const { text, span } = statement.type;
    if (isScalar(text)) statement.names.forEach((name) => data.set(name.text, text));
    else
      problems.push({ span, message: `unknown type '${text}'`, hint: `the types are ${SCALARS.join(", ")}` });
  }

  const events = outline.nodes.flatMap((node) => [node, ...node.views].flatMap((block) => block.events));
  const used = new Set(events.flatMap((event) => (event.kind === "arrow" ? event.name.text : [])));
  const declared = new Declared("data", listed(outline, "data"), problems).words;
  const signalsAfter = (kind: "never" | "drop"): Set<string> => {
    const words = listed(outline, kind);
    for (const word of words) {
      if (!used.has(word.text) && !declared.has(word.text))
        problems.push(unknown("signal", word, used, problems));
    }
    return new Set(words.map(({ text }) => text));
  };

  // A misspelt declaration would quietly turn data into a control signal, which carries no value.
  const control = [...used].filter((signal) => !declared.has(signal));
  const warnings = [...declared.values()]
    .filter(({ text }) => !used.has(text))
    .slice(0, MOST_HINTS)
    .map(({ text, span }) => ({
      span,
      message: `no arrow carries the data '${text}'`,
      hint: didYouMean(text, control),
    }));

  return { data, neverSpeculate: signalsAfter("never"), droppable: signalsAfter("drop"), warnings };
}

interface Graph {
  readonly start: number;
  readonly successors: readonly ReadonlySet<number>[];
  readonly ends: ReadonlySet<number>;
}

function readGraph(outline: Outline, source: Source, problems: Problem[]): Graph {
  const faults = problems.length;
  const names = outline.nodes.map(({ name }) => name);
  const declared = new Declared("node", names, problems);
  const positions = new Map(names.map(({ text }, node) => [text, node]));
  const resolve = (words: readonly Word[]): number[] =>
    words.flatMap((word) => (declared.has(word) ? positions.get(word.text)! : []));

  const successors = names.map(() => new Set<number>());
  for (const statement of outline.declarations) {
    if (statement.kind !== "branch") continue;
    const targets = resolve(statement.names);
    for (const from of resolve([statement.from])) targets.forEach((to) => successors[from]!.add(to));
  }

  const first = single(outline, "start", problems);
  const [start = 0] = resolve(first ? [first] : []);
  if (first === undefined) {
    const span = names[0]?.span ?? startOf(source);
    problems.push(
      names[0]
        ? { span, message: "the scenario has no 'start'", hint: `add the line 'start ${names[0].text}'` }
        : { span, message: "the scenario has no node" },
    );
  }

  if (problems.length === faults) {
    const reachable = reachableNodes(start, (node) => successors[node]!);
    for (const { text, span } of names.filter((_, node) => !reachable.has(node))) {
      const hint = `add an edge such as '${first!.text} -> ${text}', or remove the node`;
      problems.push({ span, message: `node '${text}' is unreachable from the start`, hint });
    }
  }
  return { start, successors, ends: new Set(resolve(listed(outline, "end"))) };
}

function readViews(node: NodeBlock, agents: Declared, problems: Problem[]): View[] {
  const shared = readChart(node.events, agents, problems);
  if (node.views.length === 0)
    return Array.from(shared.keys(), (agent) => ({ agent, span: node.name.span, chart: shared }));

  if (node.events[0]) {
    const hint = "a node holds either views, or one chart that all its agents share";
    problems.push({
      span: node.events[0].span,
      message: `this stands outside the views of node '${node.name.text}'`,
      hint,
    });
  }

  const viewers = new Declared(
    "a view of",
    node.views.map(({ name }) => name),
    problems,
  );
  viewers.words.forEach((viewer) => agents.has(viewer));
  return node.views.map(({ name, events }) => ({
    agent: name.text,
    span: name.span,
    chart: readChart(events, agents, problems),
  }));
}

function readChart(statements: readonly EventStatement[], agents: Declared, problems: Problem[]): Chart {
  const lifelines = new Map<string, ChartEvent[]>();
  const append = (agent: Word, event: ChartEvent): void => {
    if (!agents.has(agent)) return;
    if (!lifelines.has(agent.text)) lifelines.set(agent.text, []);
    lifelines.get(agent.text)!.push(event);
  };

  for (const statement of statements) {
    const { span, edge } = statement;
    if (statement.kind !== "arrow") {
      append(statement.agent, {
        kind: statement.kind,
        name: statement.name.text,
        duration: statement.duration,
        span,
        edge,
      });
      continue;
    }

    const { from, to } = statement;
    const signal = statement.name.text;
    const end = (kind: "send" | "receive"): ChartEvent => ({
      kind,
      from: from.text,
      to: to.text,
      signal,
      span,
      edge,
    });
    if (from.text === to.text) {
      const hint = `for a local action, write '${from.text}: do ${signal}'`;
      problems.push({ span, message: `'${from.text}' cannot send to itself`, hint });
    }
    if (from.text !== CONVERTER) append(from, end("send"));
    if (to.text !== CONVERTER) append(to, end("receive"));
  }
  return new Map(Array.from(lifelines, ([agent, events]) => [agent, totalOrder(events)]));
}
