// Walks over the expressions and statements of a network.
import type { BinaryOperator, Expression, Routine, Slot, Statement } from "./expression.js";
import { ZERO_CLOCK, type Condition, type Network, type Process } from "./model.js";

export type Node = Expression | Statement;

export function offsetsOf(...slots: Slot[]): Expression[] {
  return slots.flatMap((slot) => (typeof slot === "number" ? [] : [slot.offset]));
}

/** Without the body of a function that is called. */
export function partsOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "constant":
    case "at":
    case "break":
    case "continue":
    case "fail":
      return [];
    case "variable":
    case "local":
    case "table":
      return offsetsOf(node.slot);
    case "not":
    case "checked":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "conditional":
      return [node.condition, node.then, node.otherwise];
    case "call":
      return node.arguments;
    case "after":
      return [...node.statements, node.value];
    case "assign":
      return [node.target, node.value];
    case "reset":
      return [...offsetsOf(node.clock, node.source ?? ZERO_CLOCK), node.value];
    case "pay":
      return [node.amount];
    case "evaluate":
      return [node.expression];
    case "if":
      return [node.condition, ...node.then, ...node.otherwise];
    case "loop":
      return [node.condition, ...node.body, ...node.step];
    case "return":
      return [node.value];
  }
}

/** Each node once, after its parts; a call also comes after the body of its function, if that is asked for. */
export function nodesIn(roots: readonly Node[], reach: "own" | "called" = "own"): Node[] {
  const nodes = new Set<Node>();
  const entered = new Set<Routine>();
  const visit = (node: Node): void => {
    if (nodes.has(node)) return;
    partsOf(node).forEach(visit);
    if (reach === "called" && node.kind === "call" && !entered.has(node.routine)) {
      entered.add(node.routine);
      node.routine.body.forEach(visit);
    }
    nodes.add(node);
  };
  roots.forEach(visit);
  return [...nodes];
}

/** The parts of a chain of one operator, such as a conjunction, from left to right. */
export function operandsOf(chain: Expression, operator: BinaryOperator): Expression[] {
  const operands: Expression[] = [];
  const pending = [chain];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (next.kind === "binary" && next.operator === operator) pending.push(next.right, next.left);
    else operands.push(next);
  }
  return operands;
}

export function rootsOfCondition({ discrete, clocks }: Condition): Expression[] {
  return [
    discrete,
    ...clocks.flatMap(({ left, right, bound, when }) => [
      ...offsetsOf(left, right),
      bound,
      ...(when ? [when] : []),
    ]),
  ];
}

export function rootsOfProcess({ locations, edges }: Process): Node[] {
  return [
    ...locations.flatMap(({ invariant, rate, stopped = [] }) => [
      ...rootsOfCondition(invariant),
      rate,
      ...stopped.flatMap(({ clock, when }) => [...offsetsOf(clock), when]),
    ]),
    ...edges.flatMap(({ guard, sync, update }) => [
      ...rootsOfCondition(guard),
      ...(sync ? offsetsOf(sync.channel) : []),
      ...update,
    ]),
  ];
}

export function rootsOfUpdates({ processes, beforeUpdate = [], afterUpdate = [] }: Network): Statement[] {
  return [
    ...beforeUpdate,
    ...processes.flatMap(({ edges }) => edges.flatMap(({ update }) => update)),
    ...afterUpdate,
  ];
}

export function rootsOfNetwork({ processes, beforeUpdate = [], afterUpdate = [] }: Network): Node[] {
  return [...processes.flatMap(rootsOfProcess), ...beforeUpdate, ...afterUpdate];
}

/** An assignment of one clock to another. */
export type Copy = Statement & { readonly kind: "reset"; readonly source: Slot };

function isCopy(node: Node): node is Copy {
  return node.kind === "reset" && node.source !== undefined;
}

const copies = new WeakMap<Network, readonly Copy[]>();

export function copiesIn(network: Network): readonly Copy[] {
  if (!copies.has(network)) copies.set(network, nodesIn(rootsOfUpdates(network), "called").filter(isCopy));
  return copies.get(network)!;
}

/** All the positions that a slot may stand for. */
export function positionsOf(slot: Slot): number[] {
  return typeof slot === "number" ? [slot] : Array.from({ length: slot.count }, (_, i) => slot.first + i);
}

/** A variable's slot, or the complement `~slot` of a clock's. */
export type Cell = number;

/** The variables and clocks that are mentioned at all, and those that are set, through all calls. */
export function cellsOf(roots: readonly Node[]): { used: Set<Cell>; set: Set<Cell> } {
  const [used, set] = [new Set<Cell>(), new Set<Cell>()];
  for (const node of nodesIn(roots, "called")) {
    if (node.kind === "variable") for (const slot of positionsOf(node.slot)) used.add(slot);
    if (node.kind === "assign" && node.target.kind === "variable")
      for (const slot of positionsOf(node.target.slot)) set.add(slot);
    if (isCopy(node)) for (const slot of positionsOf(node.source)) used.add(~slot);
    if (node.kind === "reset")
      for (const slot of positionsOf(node.clock)) {
        used.add(~slot);
        set.add(~slot);
      }
  }
  return { used, set };
}
