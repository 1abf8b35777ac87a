// Seeded choices and values for test benches.
import { isWide, type DataType, type Value } from "./types.js";

/** Gives a whole number from 0 up to, and without, `bound`, which is at most 2^32. */
export type Random = (bound: number) => number;

/** A 64-bit linear congruential generator with Knuth's constants, of which the high half is used. */
export function seeded(seed: number): Random {
  let state = BigInt(seed) * 0x9e3779b97f4a7c15n;
  return (bound) => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return Number(((state >> 32n) * BigInt(bound)) >> 32n);
  };
}

export function pick<Item>(items: readonly Item[], random: Random): Item {
  return items[random(items.length)]!;
}

/** A bench spells out each of its bytes. */
const LONGEST_SAMPLE = 24;

/** Integers use their whole range. Reals are sixteenths, which every target prints with the same digits. */
export function randomValue(type: DataType, random: Random): Value {
  if (typeof type !== "string") {
    if (type.kind === "record") return type.fields.map((field) => randomValue(field.type, random));
    return Uint8Array.from({ length: random(Math.min(type.most, LONGEST_SAMPLE) + 1) }, () => random(256));
  }
  if (type === "bool") return random(2);

  const noise = (BigInt(random(2 ** 32)) << 32n) | BigInt(random(2 ** 32));
  if (type === "f32" || type === "f64") return Number(BigInt.asIntN(type === "f32" ? 24 : 40, noise)) / 16;

  const bits = Number(type.slice(1));
  const value = type.startsWith("u") ? BigInt.asUintN(bits, noise) : BigInt.asIntN(bits, noise);
  return isWide(type) ? value : Number(value);
}

/** For searches that draw millions of times: a Weyl sequence through MurmurHash3's final mix. */
export function quicklySeeded(seed: number): Random {
  const state = Int32Array.of(seeded(seed)(2 ** 32));
  return (bound) => {
    let bits = (state[0] = (state[0]! + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return Math.floor((((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32) * bound);
  };
}
