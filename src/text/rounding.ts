// Shortens a cost or a time for people to read.

/** Thirds of an hour would otherwise fill the line. Costs in files have no more decimals than this. */
export function rounded(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toFixed(6));
}
