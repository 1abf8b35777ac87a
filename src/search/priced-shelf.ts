// Keeps priced zones of one dimension, and frames of that size, as rows of typed arrays.
import { Arena } from "../zones/arena.js";
import type { Frame } from "../zones/frame.js";
import { pricedOrigin, type PricedZone } from "../zones/priced.js";
import { isSimulated, type Ceilings } from "../zones/simulation.js";

// The columns of `prices`. The rates follow them.
const BASE = 0;
const ATTAINED = 1;
const RATES = 2;

export class Shelf {
  // A zone has the same row in both.
  private readonly matrices: Arena<Int32Array>;
  private readonly prices: Arena<Float64Array>;
  private readonly frames: Arena<Int32Array>;
  private readonly zone: PricedZone;

  constructor(private readonly dimension: number) {
    this.matrices = new Arena(Int32Array, dimension * dimension);
    this.prices = new Arena(Float64Array, RATES + dimension);
    this.frames = new Arena(Int32Array, dimension);
    this.zone = pricedOrigin(dimension);
  }

  get bytes(): number {
    return this.matrices.bytes + this.prices.bytes + this.frames.bytes;
  }

  clear(): void {
    this.matrices.clear();
    this.prices.clear();
    this.frames.clear();
  }

  /** Gives its row. */
  add(zone: PricedZone): number {
    const { matrices, prices } = this;
    const row = matrices.allocate();
    prices.allocate();
    matrices.write(row, zone.bounds);

    const page = prices.pageOf(row);
    const start = prices.startOf(row);
    page[start + BASE] = zone.base;
    page[start + ATTAINED] = Number(zone.attained);
    for (let place = 0; place < this.dimension; place++) page[start + RATES + place] = zone.rates[place]!;
    return row;
  }

  release(row: number): void {
    this.matrices.release(row);
    this.prices.release(row);
  }

  /** Without a zone to fill, the result lasts until the next reading. */
  read(row: number, zone = this.zone): PricedZone {
    this.matrices.read(row, zone.bounds);
    return this.readPrice(row, zone);
  }

  /** Leaves the matrix as it was. */
  readPrice(row: number, zone = this.zone): PricedZone {
    const page = this.prices.pageOf(row);
    const start = this.prices.startOf(row);
    zone.base = page[start + BASE]!;
    zone.attained = page[start + ATTAINED] === 1;
    for (let place = 0; place < this.dimension; place++) zone.rates[place] = page[start + RATES + place]!;
    return zone;
  }

  simulates(row: number, zone: PricedZone, ceilings: Ceilings): boolean {
    const { matrices, prices } = this;
    const ratesAt = prices.startOf(row) + RATES;
    return isSimulated(
      zone.bounds,
      0,
      matrices.pageOf(row),
      matrices.startOf(row),
      prices.pageOf(row),
      ratesAt,
      ceilings,
    );
  }

  isSimulatedBy(row: number, zone: PricedZone, ceilings: Ceilings): boolean {
    const { matrices } = this;
    return isSimulated(matrices.pageOf(row), matrices.startOf(row), zone.bounds, 0, zone.rates, 0, ceilings);
  }

  /** Gives its row, which has nothing to do with those of zones. */
  addFrame({ clocks }: Frame): number {
    const row = this.frames.allocate();
    const page = this.frames.pageOf(row);
    const start = this.frames.startOf(row);
    for (let place = 0; place < this.dimension; place++) page[start + place] = clocks[place]!;
    return row;
  }

  readFrame(row: number, frame: Frame): void {
    const page = this.frames.pageOf(row);
    const start = this.frames.startOf(row);
    frame.truncate(1);
    for (let place = 1; place < this.dimension; place++) frame.add(page[start + place]!);
  }

  releaseFrame(row: number): void {
    this.frames.release(row);
  }
}
