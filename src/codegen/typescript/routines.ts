// The fixed functions of a generated TypeScript module. A module has only those that it calls.

const ROUTINES = {
  checkInteger: `function checkInteger(value: number, least: number, most: number, what: string): void {
  if (!Number.isInteger(value) || value < least || value > most) refuse(what, value);
}`,
  checkBigInt: `function checkBigInt(value: bigint, least: bigint, most: bigint, what: string): void {
  if (typeof value !== "bigint" || value < least || value > most) refuse(what, value);
}`,
  checkFloat: `/** A float may be rounded to its width, but not to infinity. */
function checkFloat(value: number, width: number, what: string): void {
  if (typeof value !== "number") refuse(what, value);
  if (width === 32 && Number.isFinite(value) && !Number.isFinite(Math.fround(value))) refuse(what, value);
}`,
  checkBoolean: `function checkBoolean(value: boolean, what: string): void {
  if (typeof value !== "boolean") refuse(what, value);
}`,
  checkBytes: `function checkBytes(value: Uint8Array, most: number, what: string): void {
  // Unlike 'instanceof', the tag also knows an array from another realm.
  if (value?.[Symbol.toStringTag] !== "Uint8Array") refuse(what, value);
  if (value.length > most) throw new RangeError(\`\${what} cannot hold \${value.length} bytes\`);
}`,
  bitsOfF32: `function bitsOfF32(value: number): number {
  SCRATCH.setFloat32(0, value);
  return SCRATCH.getUint32(0);
}`,
  bitsOfF64: `function bitsOfF64(value: number): bigint {
  SCRATCH.setFloat64(0, value);
  return SCRATCH.getBigUint64(0);
}`,
  f32OfBits: `function f32OfBits(bits: number): number {
  SCRATCH.setUint32(0, bits);
  return SCRATCH.getFloat32(0);
}`,
  f64OfBits: `function f64OfBits(bits: bigint): number {
  SCRATCH.setBigUint64(0, bits);
  return SCRATCH.getFloat64(0);
}`,
  sameBytes: `function sameBytes(left: Uint8Array, right: Uint8Array): boolean {
  return left.length === right.length && left.every((byte, position) => byte === right[position]);
}`,
  find: `/** The first copy that has the value, among those that are set, or else the number of copies. */
function find<Value>(copies: readonly Value[], value: Value, among?: readonly unknown[]): number {
  let copy = 0;
  while (copy < copies.length && !(copies[copy] === value && (!among || among[copy]))) copy++;
  return copy;
}`,
};

/** What several of them share, under the text by which they use it. */
const SHARED = {
  "refuse(": `function refuse(what: string, value: unknown): never {
  const shown = typeof value === "object" ? Object.prototype.toString.call(value) : String(value);
  throw new RangeError(\`\${what} cannot be \${value === undefined ? "missing" : \`the \${typeof value} \${shown}\`}\`);
}`,
  "SCRATCH.": "const SCRATCH = new DataView(new ArrayBuffer(8));",
};

export type Routine = keyof typeof ROUTINES;

/** The names that these functions take or rely on, which nothing else in the module may have. */
export const ROUTINE_NAMES = [
  ...Object.keys(ROUTINES),
  ...["refuse", "SCRATCH", "ArrayBuffer", "DataView", "Math", "RangeError", "Symbol", "Uint8Array"],
];

export function routineTexts(called: ReadonlySet<string>): string[] {
  const texts = Object.entries(ROUTINES).flatMap(([name, text]) => (called.has(name) ? text : []));
  const shared = Object.entries(SHARED).filter(([use]) => texts.some((text) => text.includes(use)));
  return [...shared.map(([, text]) => text), ...texts];
}
