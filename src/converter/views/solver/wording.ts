// Steps, channels and runs in the users' words.
import type { Defeat } from "../game.js";
import type { Board, Step } from "./board.js";

export type Line = Defeat["evidence"][number];

export function listed(items: readonly string[], conjunction: "and" | "or"): string {
  const all = [...new Set(items)];
  return all.length < 2 ? all.join("") : `${all.slice(0, -1).join(", ")} ${conjunction} ${all.at(-1)}`;
}

export function agentOf({ game }: Board, agent: number): string {
  return game.protocols[agent]!.agent;
}

export function signalOf({ event }: Step): string {
  return `'${event.port.signal}'${event.again ? " again" : ""}`;
}

export function channelsOf({ lanes }: Board, channels: readonly number[], conjunction: "and" | "or"): string {
  return listed(
    channels.map((channel) => `'${lanes[channel]!.signal}'`),
    conjunction,
  );
}

export function sentenceOf(board: Board, step: Step): string {
  return `${agentOf(board, step.agent)} ${step.isSend ? "sends" : "is given"} ${signalOf(step)}`;
}

const LONGEST_PERIOD = 12;

/** Tells a stretch that is repeated only once, followed by what `repeated` makes of its length and count. */
export function abridged<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
  repeated: (last: Item, length: number, times: number) => Item[],
): Item[] {
  const keys = items.map(keyOf);
  const told: Item[] = [];
  for (let start = 0; start < items.length;) {
    let best = { length: 1, times: 1 };
    for (let length = 1; length <= LONGEST_PERIOD; length++) {
      let end = start + length;
      while (end < keys.length && keys[end] === keys[end - length]) end++;
      const times = Math.floor((end - start) / length);
      if ((times - 1) * length > Math.max(1, (best.times - 1) * best.length)) best = { length, times };
    }

    const { length, times } = best;
    const last = items[start + length - 1]!;
    told.push(
      ...items.slice(start, start + length - 1),
      ...(times > 1 ? repeated(last, length, times) : [last]),
    );
    start += length * times;
  }
  return told;
}

const MOST_TOLD = 16;

/** A run on one line, of which a long one shows only the end. */
export function runText(board: Board, steps: readonly Step[]): string {
  const sentences = abridged(
    steps.map((step) => sentenceOf(board, step)),
    (sentence) => sentence,
    (last, length, times) => [`${last} (${length > 1 ? `these ${length} steps ` : ""}${times} times)`],
  );
  return [...(sentences.length > MOST_TOLD ? ["..."] : []), ...sentences.slice(-MOST_TOLD)].join("; ");
}
