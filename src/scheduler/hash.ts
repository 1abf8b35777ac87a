// Adds a number to a hash, so that every bit of both counts.

export function mix(hash: number, value: number): number {
  let mixed = Math.imul(hash + 0x7f4a7c15, 0x9e3779b1);
  mixed = Math.imul((mixed ^ (mixed >>> 16)) + value, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) ^ (mixed >>> 16);
}
