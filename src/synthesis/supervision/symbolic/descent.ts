// Recursion that keeps its frames on the heap, since a diagram may be deeper than the call stack.

/** It yields each recursive call, and is resumed with its result. */
export type Descent<T> = Generator<Descent<T>, T, T>;

export function descend<T>(first: Descent<T>): T {
  const frames = [first];
  let result: T | undefined;
  while (frames.length > 0) {
    const next = frames[frames.length - 1]!.next(result as T);
    if (next.done) {
      result = next.value;
      frames.pop();
    } else frames.push(next.value);
  }
  return result as T;
}
