// Simulated annealing on the orders of the runways (Kirkpatrick, Gelatt and Vecchi, 1983), for crowded skies.
import { pick, type Random } from "../../../../machine/random.js";
import type { Effort } from "./layer.js";
import { costOf, retimed, type Plan } from "./plan.js";
import { Strip } from "./strip.js";
import type { Traffic } from "./traffic.js";

/** The choices for the first temperature, and the last one. The unit is what one plane's wait for another costs. */
const [HOT, COLD] = [[0.4, 0.8, 1.2, 2], 0.05];
const STAGES = 64;
const MOVES_BETWEEN_PAUSES = 1024;
const LONGEST_SEGMENT = 6;

/** The best plan that about `moves` moves from `start` come by. */
export function* annealed(
  start: Plan,
  moves: number,
  traffic: Traffic,
  random: Random,
  effort: Effort,
): Generator<void, Plan> {
  const landings = start.flat();
  const waits = landings.map(({ arrival }) => (arrival.lateCost * (arrival.shortest + arrival.longest)) / 2);
  const unit = waits.reduce((sum, wait) => sum + wait) / waits.length;
  const walk = new Walk(start, traffic, random);

  const hot = pick(HOT, random);
  let best = start;
  for (let stage = 0; stage < STAGES; stage++) {
    const temperature = unit * hot * (COLD / hot) ** (stage / (STAGES - 1));
    for (let move = 1; move <= moves / STAGES; move++) {
      walk.move(-temperature * Math.log((1 + random(2 ** 20)) / 2 ** 20));
      if (++effort.explored % MOVES_BETWEEN_PAUSES === 0) yield;
    }

    const plan = retimed(walk.plan(), traffic)!;
    walk.load(plan);
    if (costOf(plan) < costOf(best)) best = plan;
    yield;
  }
  return best;
}

class Walk {
  private readonly strips: Strip[];
  private readonly count: number;

  constructor(
    start: Plan,
    private readonly traffic: Traffic,
    private readonly random: Random,
  ) {
    this.strips = start.map(() => new Strip(traffic.longest));
    this.count = start.flat().length;
    this.load(start);
  }

  load(plan: Plan): void {
    this.strips.forEach((strip, runway) => strip.load(plan[runway]!));
  }

  plan(): Plan {
    return this.strips.map((strip) => strip.landings());
  }

  /** Tries one change, and makes it if it adds at most `allowance` to the cost. */
  move(allowance: number): void {
    const { strips, random } = this;
    let place = random(this.count);
    let runway = 0;
    while (place >= strips[runway]!.length) place -= strips[runway++]!.length;

    const strip = strips[runway]!;
    const lead = random(4) === 0 ? random(this.traffic.longest + 1) : 0;
    if (strips.length === 1 || random(3) === 0) return this.reorder(strip, place, lead, allowance);

    const other = strips[(runway + 1 + random(strips.length - 1)) % strips.length]!;
    this.exchange(strip, place, other, lead, allowance);
  }

  /** Mostly 1 or 2, and sometimes up to `most`. */
  private small(most: number): number {
    const { random } = this;
    return 1 + random(1 + random(1 + random(most)));
  }

  private distance(): number {
    return this.small(this.random(4) === 0 ? 64 : 12);
  }

  /** Two segments of a runway change places. One of them may be empty, so that the other just moves. */
  private reorder(strip: Strip, from: number, lead: number, allowance: number): void {
    const { arrivals } = strip;
    const shape = this.random(3);
    const between = from + (shape === 0 ? 0 : this.small(LONGEST_SEGMENT));
    const second = between + this.distance();
    const end = second + (shape === 1 ? 0 : this.small(LONGEST_SEGMENT));
    if (end > strip.length) return;

    strip.begin(from);
    for (let place = second; place < end; place++) strip.put(arrivals[place]!, lead);
    for (let place = between; place < second; place++) strip.put(arrivals[place]!, lead);
    for (let place = from; place < between; place++) strip.put(arrivals[place]!, lead);

    const ceiling = strip.cost + allowance;
    if (strip.estimate(strip, end) <= ceiling && strip.finish(strip, end) <= ceiling) strip.commit();
  }

  /** Two runways exchange a segment at about the same time, or all that follows it. */
  private exchange(one: Strip, from: number, two: Strip, lead: number, allowance: number): void {
    const { random } = this;
    const offset = (random(2) === 0 ? 1 : -1) * (this.distance() - 1);
    const start = Math.max(0, Math.min(two.length, two.placeAt(one.times[from]!) + offset));
    const crosses = random(6) === 0;
    const end = crosses ? from : Math.min(one.length, from + this.small(LONGEST_SEGMENT));
    const stop =
      crosses || random(3) === 0 ? start : Math.min(two.length, start + this.small(LONGEST_SEGMENT));

    one.begin(from);
    for (let place = start; place < stop; place++) one.put(two.arrivals[place]!, lead);
    two.begin(start);
    for (let place = from; place < end; place++) two.put(one.arrivals[place]!, lead);

    const [keepsEnd, keepsStop] = crosses ? [two, one] : [one, two];
    const ceiling = one.cost + two.cost + allowance;
    if (keepsEnd.estimate(one, end) + keepsStop.estimate(two, stop) > ceiling) return;
    if (keepsEnd.finish(one, end) + keepsStop.finish(two, stop) > ceiling) return;
    one.commit();
    two.commit();
  }
}
