// How much to stake on each attempt of a search, when nothing is known of the odds.
import type { Random } from "../../machine/random.js";

const GRAIN = 2 ** 20;

/** 1, 1, 2, 1, 1, 2, 4, and so on, from attempt 1 (Luby, Sinclair and Zuckerman, 1993). */
export function luby(attempt: number): number {
  for (;;) {
    const half = 2 ** (31 - Math.clz32(attempt));
    if (attempt === 2 * half - 1) return half;
    attempt -= half - 1;
  }
}

/** From 0 up to, and without, 1. */
export function drawFraction(random: Random): number {
  return random(GRAIN) / GRAIN;
}

/** Every order of magnitude between two positive numbers is as likely as any other. */
export function drawBetween(low: number, high: number, random: Random): number {
  return low * (high / low) ** drawFraction(random);
}

/** Twice as wide half as often, so that each width gets about as much work as any other. */
export function drawWidth(least: number, most: number, random: Random): number {
  let width = least;
  while (2 * width <= most && random(2) === 0) width *= 2;
  return width;
}

/** The most promising runs are often too tight to finish, so one attempt in three pays no heed to promise. */
export function drawBlindness(random: Random): boolean {
  return random(3) === 0;
}
