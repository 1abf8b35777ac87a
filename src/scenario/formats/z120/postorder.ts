// Depth-first search without recursion.

/** All that can be reached from the roots, each after what it leads to, as far as cycles allow. */
export function postorder<Node>(roots: Iterable<Node>, next: (node: Node) => Iterable<Node>): Node[] {
  const finished: Node[] = [];
  const seen = new Set<Node>();
  const path: Node[] = [];
  const pending = [roots[Symbol.iterator]()];
  while (pending.length > 0) {
    const step = pending.at(-1)!.next();
    if (step.done) {
      pending.pop();
      if (path.length > 0) finished.push(path.pop()!);
    } else if (!seen.has(step.value)) {
      seen.add(step.value);
      path.push(step.value);
      pending.push(next(step.value)[Symbol.iterator]());
    }
  }
  return finished;
}
