// A description as a graph in flat arrays: colours that tell its points apart, and the exact test of an automorphism.
import { mix } from "../hash.js";
import type { Effort } from "../estimates/effort.js";
import { termsIn, type Term } from "./terms.js";

/** For each point. Those that a symmetry may exchange have the same. */
export type Colours = Int32Array;
/** For each point, its image. */
export type Permutation = Int32Array;

/** Colours only guide the guesses, so they need not be stable. */
const MOST_ROUNDS = 8;
/** So many arcs are followed in a step of `Effort`. */
const ARCS_PER_STEP = 4;

/** The points are its first nodes, and every other node comes after its parts. */
export class Graph {
  /** Alike ones are in the order of the model. */
  readonly points: readonly Term[];

  // For each node. A fact has a label of its own kind, so that it is exchanged only for a fact.
  private readonly labels: Int32Array;
  private readonly ordered: Uint8Array;
  private readonly starts: Int32Array;
  private readonly parts: Int32Array;

  private readonly hashes: Int32Array;
  private readonly contexts: Int32Array;
  private nodesByKey: Map<string, number> | undefined;

  constructor(
    facts: readonly Term[],
    private readonly effort: Effort,
  ) {
    const all = termsIn(facts);
    effort.spend(4 * all.length);
    this.points = all.filter(({ point }) => point).sort((a, b) => a.point!.index - b.point!.index);
    const nodes = [...this.points, ...all.filter(({ point }) => !point)];

    const numbers = new Int32Array(all.at(-1)!.id + 1);
    const labels = new Map<string, number>();
    this.starts = new Int32Array(nodes.length + 1);
    nodes.forEach(({ id, label, parts }, node) => {
      numbers[id] = node;
      this.starts[node + 1] = this.starts[node]! + parts.length;
      if (!labels.has(label)) labels.set(label, labels.size);
    });
    this.labels = Int32Array.from(nodes, ({ label }) => 2 * labels.get(label)!);
    for (const { id } of facts) this.labels[numbers[id]!]! |= 1;
    this.ordered = Uint8Array.from(nodes, ({ ordered }) => Number(ordered));
    this.parts = Int32Array.from(nodes.flatMap(({ parts }) => parts.map(({ id }) => numbers[id]!)));
    this.hashes = new Int32Array(nodes.length);
    this.contexts = new Int32Array(nodes.length);
  }

  /** Those of the labels alone. */
  plainColours(): Colours {
    return this.labels.slice(0, this.points.length);
  }

  /** Colours each point by its own colour and those of the terms that it occurs in (Weisfeiler and Leman, 1968). */
  refine(given: Colours): Colours {
    const colours = given.slice();
    for (let round = 0, count = new Set(colours).size; round < MOST_ROUNDS; round++) {
      this.effort.spend(colours.length + this.parts.length / ARCS_PER_STEP);
      this.hashUpwards(colours);
      this.hashDownwards();
      for (let point = 0; point < colours.length; point++)
        colours[point] = mix(colours[point]!, this.contexts[point]!);

      const before = count;
      count = new Set(colours).size;
      if (count === before) break;
    }
    return colours;
  }

  /** Whether the permutation takes the set of facts to itself. No hash has a say in this. */
  isAutomorphism(permutation: Permutation): boolean {
    const { labels, starts, parts, points } = this;
    if (new Set(permutation).size < points.length) return false;
    if (permutation.some((image, point) => labels[image] !== labels[point])) return false;

    this.effort.spend(4 * labels.length + parts.length);
    const images = Int32Array.from(labels.keys());
    const nodesByKey = (this.nodesByKey ??= new Map(
      Array.from(images.subarray(points.length), (node) => [this.keyOf(node, images), node]),
    ));

    images.set(permutation);
    for (let node = points.length; node < labels.length; node++) {
      let moves = false;
      for (let arc = starts[node]!; arc < starts[node + 1]!; arc++)
        moves ||= images[parts[arc]!] !== parts[arc];
      const image = moves ? nodesByKey.get(this.keyOf(node, images)) : node;
      if (image === undefined) return false;
      images[node] = image;
    }
    return true;
  }

  private keyOf(node: number, images: Int32Array): string {
    const own: number[] = [];
    for (let arc = this.starts[node]!; arc < this.starts[node + 1]!; arc++)
      own.push(images[this.parts[arc]!]!);
    if (this.ordered[node] === 0) own.sort((a, b) => a - b);
    return `${this.labels[node]} ${own.join()}`;
  }

  private hashUpwards(colours: Colours): void {
    const { labels, ordered, starts, parts, hashes } = this;
    hashes.set(colours);
    for (let node = colours.length; node < labels.length; node++) {
      let hash = 0;
      for (let first = starts[node]!, arc = first; arc < starts[node + 1]!; arc++)
        hash = (hash + mix(hashes[parts[arc]!]!, ordered[node]! * (arc - first))) | 0;
      hashes[node] = mix(hash, labels[node]!);
    }
  }

  private hashDownwards(): void {
    const { labels, ordered, starts, parts, hashes, contexts } = this;
    contexts.fill(0);
    for (let node = labels.length - 1; node >= this.points.length; node--) {
      const context = mix(contexts[node]!, hashes[node]!);
      for (let first = starts[node]!, arc = first; arc < starts[node + 1]!; arc++)
        contexts[parts[arc]!]! += mix(context, ordered[node]! * (arc - first));
    }
  }
}
