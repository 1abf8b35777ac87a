// Merges the nodes of a strategy that behave alike, and checks the result against the game afresh.
import { Tuples } from "../../../synthesis/storage/tuples.js";
import { enforce } from "../../../text/limits.js";
import type { Stance } from "../game.js";
import { advance, type Board, type Terms } from "./board.js";
import { optionalEdges } from "./conduct.js";
import type { Goal } from "./goals.js";
import { edgesOf, GraphBuilder, type Graph } from "./graph.js";
import { failuresOf } from "./reach.js";

export function stancesOf(board: Board, { treatments }: Terms, conduct: Graph): Stance[] {
  const holdersAt = (node: number): number[] => {
    const senders = board.lanes.flatMap(({ sender, cell }, channel) =>
      conduct.cell(node, cell) > 0 && treatments[channel] === "paired" ? sender : [],
    );
    return [...new Set(senders)].sort((a, b) => a - b);
  };
  const placesAt = (node: number): number[] => board.stepsAt.map((_, agent) => conduct.cell(node, agent));
  const classes = classesOf(board, conduct, (node) => [
    ...placesAt(node),
    ...edgesOf(conduct, node).map((edge) => conduct.step(edge)!.id),
    -1,
    ...holdersAt(node),
  ]);

  const stances: Stance[] = [];
  for (const [node, stance] of classes.entries()) {
    if (stance < stances.length) continue;

    const turns = edgesOf(conduct, node).map((edge) => ({
      event: conduct.step(edge)!.event,
      target: classes[conduct.targets[edge]!]!,
    }));
    stances.push({
      kind: turns[0]?.event.kind === "receive" ? "give" : "listen",
      turns,
      places: placesAt(node),
      holdsFrom: holdersAt(node).map((agent) => board.game.protocols[agent]!.agent),
    });
  }
  return stances;
}

/** Moore's refinement. The classes are numbered in the order of their first nodes. */
function classesOf({ watch }: Board, graph: Graph, labelOf: (node: number) => number[]): Int32Array {
  const { size, firstEdge, targets } = graph;
  const labels = new Tuples(size);
  let classes = Int32Array.from({ length: size }, (_, node) => labels.numberOf(labelOf(node)));

  const signature: number[] = [];
  for (let count = labels.size; count < size;) {
    enforce(watch);
    const signatures = new Tuples(size);
    const coarser = classes;
    classes = coarser.map((own, node) => {
      let length = 0;
      signature[length++] = own;
      for (let edge = firstEdge[node]!; edge < firstEdge[node + 1]!; edge++)
        signature[length++] = coarser[targets[edge]!]!;
      return signatures.numberOf(signature, length);
    });
    if (signatures.size === count) break;
    count = signatures.size;
  }
  return classes;
}

/** Plays the stances from the start without the arena, and throws if they are unsafe or lose a goal. */
export function certify(
  board: Board,
  terms: Terms,
  stances: readonly Stance[],
  goals: readonly Goal[],
): void {
  const expect = (isTrue: boolean, fault: string): void => {
    if (!isTrue) throw new Error(`the converter's strategy ${fault}`);
  };
  const nodes = new Tuples(Infinity);
  const edges = new GraphBuilder(board.steps);

  nodes.numberOf(new Int32Array(board.cells + 1));
  for (let node = 0; node < nodes.size; node++) {
    if (node % 1024 === 0) enforce(board.watch);
    const cells = nodes.get(node).slice();
    const { turns } = stances[cells[board.cells]!]!;
    const possible = board.stepsAt.flatMap((places, agent) => places[cells[agent]!]!);
    const taken = possible.filter(({ event }) => turns.some((turn) => turn.event === event));
    expect(taken.length === turns.length, "loses track of an agent");

    const isListening = taken.every(({ isSend }) => isSend);
    for (const step of possible.filter(({ isSend }) => isSend)) {
      const isHeard =
        board.game.isPrompt || taken.some(({ agent, isSend }) => isSend && agent === step.agent);
      expect(!isHeard || !isListening || taken.includes(step), "picks among an agent's sends");
      expect(!isHeard || !advance(board, terms, cells.slice(), step), "cannot take a send");
    }

    for (const { event, target } of turns) {
      const step = taken.find((step) => step.event === event)!;
      const next = cells.with(board.cells, target);
      expect(!advance(board, terms, next, step), "is unsafe");
      edges.add(node, step, nodes.numberOf(next));
    }
  }

  const graph = edges.finish(nodes.size, (node, cell) => nodes.item(node, cell));
  const optional = optionalEdges(graph);
  for (const goal of goals) expect(failuresOf(graph, goal, optional).length === 0, `fails to ${goal.kind}`);
}
