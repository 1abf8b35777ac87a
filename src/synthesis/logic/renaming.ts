// Moves the tracks of an automaton.
import type { Watch } from "../../text/limits.js";
import { integers } from "../storage/integers.js";
import { ABSENT, PairMap } from "../storage/pair-map.js";
import { FIRST_EVENT_LEVEL } from "./alphabet.js";
import { tracksOf, type Automaton } from "./automaton.js";
import { Diagrams, LEAF } from "./diagrams.js";
import { minimise } from "./minimise.js";
import { Pairing } from "./pairing.js";

/** Moves track `n` to `tracks[n]`. */
export function moveTracks(automaton: Automaton, tracks: readonly number[], watch: Watch): Automaton {
  return renameTracks(automaton, (track) => tracks[track]!, watch);
}

/** The new tracks may be in any order, and two may become one. A minimal automaton stays so. */
export function renameTracks(
  automaton: Automaton,
  trackFor: (track: number) => number,
  watch: Watch,
): Automaton {
  const old = tracksOf(automaton).sort((a, b) => a - b);
  const fresh = old.map((track) => trackFor(track));
  if (fresh.every((track, index) => track === old[index])) return automaton;

  const table = new Int32Array(old.at(-1)! + 1);
  old.forEach((track, index) => (table[track] = fresh[index]!));
  const ascends = fresh.every((track, index) => index === 0 || fresh[index - 1]! < track);
  return ascends ? relabel(automaton, table, watch) : minimise(reorder(automaton, table, watch), watch);
}

function movedLevel(level: number, table: Int32Array): number {
  return level < FIRST_EVENT_LEVEL ? table[level]! : level;
}

function relabel(automaton: Automaton, table: Int32Array, watch: Watch): Automaton {
  const { nodes, size } = automaton.diagrams;
  const diagrams = new Diagrams(watch, size);
  for (let at = 0; at < 3 * size; at += 3) {
    const level = nodes[at]!;
    diagrams.append(movedLevel(level, table), nodes[at + 1]!, nodes[at + 2]!);
  }
  return { ...automaton, diagrams };
}

function reorder(automaton: Automaton, table: Int32Array, watch: Watch): Automaton {
  const source = automaton.diagrams;
  const diagrams = new Diagrams(watch, source.size);
  const choices = new Map<number, Choice>();
  const images = integers(source.size, watch);

  for (let node = 0; node < source.size; node++) {
    const level = movedLevel(source.level(node), table);
    if (level === LEAF) images[node] = diagrams.leaf(source.value(node));
    else {
      if (!choices.has(level)) choices.set(level, new Choice(diagrams, level, watch));
      images[node] = choices.get(level)!.combine(images[source.low(node)]!, images[source.high(node)]!);
    }
  }
  return { ...automaton, diagrams, transitions: automaton.transitions.map((root) => images[root]!) };
}

/** The first diagram where the bit at a level is 0, and the second where it is 1. Both may test any level. */
class Choice extends Pairing {
  constructor(
    private readonly diagrams: Diagrams,
    private readonly level: number,
    watch: Watch,
  ) {
    super(diagrams, diagrams, new PairMap(0, 0, 1, watch), watch);
  }

  protected shortcut(low: number, high: number): number {
    const { diagrams, level } = this;
    if (low === high) return low;
    if (diagrams.level(low) < level || diagrams.level(high) < level) return ABSENT;
    return diagrams.branch(level, diagrams.lowAt(level, low), diagrams.highAt(level, high));
  }

  protected leaf(low: number, high: number): number {
    return this.shortcut(this.diagrams.leaf(low), this.diagrams.leaf(high));
  }

  protected branch(level: number, low: number, high: number): number {
    return this.diagrams.branch(level, low, high);
  }
}
