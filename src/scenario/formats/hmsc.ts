// Reads the `.hmsc` language: nests its statements, resolves their names, and gives a scenario, a view or glue.
import { fail, failOnAny, type Problem } from "../../text/diagnostics.js";
import { startOf, stemOf, type Source, type Word } from "../../text/source.js";
import type { Glue } from "../glue.js";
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
import { glueOf, misplacedInGlue, namedProblems, uncarriedData, type Named } from "./hmsc-glue.js";
import { Declared, listed, single } from "./hmsc-names.js";
import { readOverlap } from "./hmsc-overlap.js";
import { retryProblems } from "./hmsc-retries.js";
import { parseStatements } from "./hmsc-syntax.js";

const MOST_AGENTS = 256;

/** A file that draws all its agents on one graph. */
export function readHmsc(source: Source): Scenario {
  const problems: Problem[] = [];
  const outline = nestStatements(parseStatements(source));
  const signals = signalsOf(outline);
  const { named, ...scenario } = scenarioOf(outline, signals, source, problems);

  if (problems.length === 0) problems.push(...retryProblems(scenario, () => true));
  if (scenario.overlap) {
    const hint = "describe each agent in a file of its own, and convert them with '--view AGENT=FILE'";
    problems.push({ span: scenario.overlap.span, message: "only a view can have an 'overlap'", hint });
  }
  failOnAny([...problems, ...namedProblems(named, signals, scenario.data)]);
  return scenario;
}

/** A file that describes `agent` alone. It may accept a retry where none can come, but cannot send one there. */
export function readView(source: Source, agent?: string): Scenario & Named {
  const problems: Problem[] = [];
  const outline = nestStatements(parseStatements(source));
  const view = scenarioOf(outline, signalsOf(outline), source, problems);

  failOnAny(problems);
  failOnAny(retryProblems(view, ({ kind, from }) => kind === "send" && from === agent));
  return view;
}

/** A file with what belongs to no view. */
export interface GlueFile extends Glue, Named {
  readonly system: Word | undefined;
  /** What `data` names. Only the views tell whether an arrow carries it. */
  readonly declared: readonly Word[];
  /** The messages of imported diagrams that are no data. */
  readonly control: readonly Word[];
}

export function readGlue(source: Source): GlueFile {
  const outline = nestStatements(parseStatements(source));
  const problems = misplacedInGlue(outline);
  const glue = { ...glueOf(outline, problems), system: single(outline, "system", problems) };

  failOnAny(problems);
  return { ...glue, declared: listed(outline, "data"), control: listed(outline, "control") };
}

function scenarioOf(
  outline: Outline,
  signals: ReadonlySet<string>,
  source: Source,
  problems: Problem[],
): Scenario & Named {
  const agents = readAgents(outline, problems);
  const system = single(outline, "system", problems);
  const glue = glueOf(outline, problems);
  for (const { span } of listed(outline, "control").slice(0, 1))
    problems.push({
      span,
      message: "only a glue file has 'control'",
      hint: "here every signal that is not 'data' is a control signal",
    });

  const graph = readGraph(outline, source, problems);
  const nodes = outline.nodes.map((block, node): ScenarioNode => ({
    name: block.name.text,
    span: block.name.span,
    views: readViews(block, agents, problems),
    successors: [...graph.successors[node]!],
    mayStop: graph.ends.size === 0 || graph.ends.has(node),
  }));

  return {
    name: system?.text ?? stemOf(source),
    span: system?.span ?? startOf(source),
    agents: [...agents.words.keys()],
    ...glue,
    nodes,
    start: graph.start,
    marksEnds: graph.ends.size > 0,
    overlap: readOverlap(outline, graph.resolve, glue.data, problems),
    warnings: uncarriedData(listed(outline, "data"), signals),
  };
}

function eventsOf({ nodes }: Outline): EventStatement[] {
  return nodes.flatMap((node) => [node, ...node.views].flatMap((block) => block.events));
}

function signalsOf(outline: Outline): Set<string> {
  return new Set(eventsOf(outline).flatMap((event) => (event.kind === "arrow" ? event.name.text : [])));
}

function readAgents(outline: Outline, problems: Problem[]): Declared {
  const words = listed(outline, "agent");
  if (words.length === 0) words.push(...undeclaredAgents(outline, problems));

  const agents = new Declared(
    "agent",
    words,
    problems,
    "list it on the 'agent' line, as all agents and their peers are",
  );
  const reserved = agents.words.get(CONVERTER);
  if (reserved)
    problems.push({
      span: reserved.span,
      message: `'${CONVERTER}' is the glue itself, and cannot be an agent`,
    });

  const excess = [...agents.words.values()][MOST_AGENTS];
  if (excess) fail(excess.span, `a scenario has at most ${MOST_AGENTS} agents`);
  return agents;
}

/** Without any `agent` line, one error stands for all the arrows. */
function undeclaredAgents(outline: Outline, problems: Problem[]): Word[] {
  const found = new Map<string, Word>();
  for (const event of eventsOf(outline)) {
    for (const word of event.kind === "arrow" ? [event.from, event.to] : [event.agent])
      if (word.text !== CONVERTER && !found.has(word.text)) found.set(word.text, word);
  }

  const words = [...found.values()].slice(0, MOST_AGENTS + 1);
  if (words[0]) {
    const hint = `add the line 'agent ${words.map(({ text }) => text).join(", ")}'`;
    problems.push({ span: words[0].span, message: "the file declares no agent", hint });
  }
  return words;
}

interface Graph {
  readonly start: number;
  readonly successors: readonly ReadonlySet<number>[];
  readonly ends: ReadonlySet<number>;
  /** The positions of those of the named nodes that exist. */
  readonly resolve: (words: readonly Word[]) => number[];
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
  return { start, successors, ends: new Set(resolve(listed(outline, "end"))), resolve };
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

    const { from, to, again } = statement;
    const signal = statement.name.text;
    const end = (kind: "send" | "receive"): ChartEvent => ({
      kind,
      from: from.text,
      to: to.text,
      signal,
      again,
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
