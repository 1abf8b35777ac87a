// Ranks the variables to branch on by their part in recent conflicts, in a binary heap.
import { grown } from "./lists.js";

const DECAY = 0.96;
const NEVER = 0;
const OUT = -1;

export class Ranking {
  /** From 1. */
  private heap = new Int32Array(128);
  private size = 0;
  /** For each variable: its place in the heap, `OUT` for now, or `NEVER` if it is not branched on. */
  private places = new Int32Array(128);
  private scores = new Float64Array(128);
  private increment = 1;

  admit(variable: number): void {
    if (variable < this.places.length) return;
    this.heap = grown(this.heap, 0);
    this.places = grown(this.places, 0);
    const scores = new Float64Array(this.places.length);
    scores.set(this.scores);
    this.scores = scores;
  }

  /** `priority` lies in [0, 1), and orders the variables until conflicts do. The heap has room for each variable once. */
  enlist(variable: number, priority: number): void {
    if (this.places[variable] !== NEVER) return;
    this.scores[variable] = priority;
    this.places[variable] = OUT;
    this.restore(variable);
  }

  restore(variable: number): void {
    if (this.places[variable] === OUT) this.rise(variable, ++this.size);
  }

  bump(variable: number, weight: number): void {
    const place = this.places[variable]!;
    if (place === NEVER) return;
    this.scores[variable]! += weight * this.increment;
    if (place !== OUT) this.rise(variable, place);
  }

  decay(): void {
    this.increment /= DECAY;
    if (this.increment < 1e100) return;
    this.increment *= 1e-100;
    for (let variable = 0; variable < this.scores.length; variable++) this.scores[variable]! *= 1e-100;
  }

  /** The best variable, or 0 if there is none. */
  get top(): number {
    return this.size === 0 ? 0 : this.heap[1]!;
  }

  pop(): void {
    const { heap, places, scores } = this;
    places[heap[1]!] = OUT;
    const variable = heap[this.size]!;
    const size = --this.size;
    if (size === 0) return;

    const score = scores[variable]!;
    let place = 1;
    for (let child = 2; child <= size; child = 2 * place) {
      if (child < size && scores[heap[child + 1]!]! > scores[heap[child]!]!) child++;
      if (scores[heap[child]!]! <= score) break;
      places[(heap[place] = heap[child]!)] = place;
      place = child;
    }
    places[(heap[place] = variable)] = place;
  }

  private rise(variable: number, place: number): void {
    const { heap, places, scores } = this;
    const score = scores[variable]!;
    for (; place > 1 && scores[heap[place >> 1]!]! < score; place >>= 1)
      places[(heap[place] = heap[place >> 1]!)] = place;
    places[(heap[place] = variable)] = place;
  }
}
