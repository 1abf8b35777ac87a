// The types of a machine's values.

export const SCALARS = ["bool", "u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64", "f32", "f64"] as const;

export type Scalar = (typeof SCALARS)[number];

export interface Enumeration {
  readonly kind: "enumeration";
  readonly name: string;
  readonly note: string;
  readonly members: readonly string[];
  /** Only variables have it, so a target need not export it. */
  readonly isInternal?: boolean;
}

/** A string of up to `most` bytes. */
export interface Bytes {
  readonly kind: "bytes";
  readonly most: number;
}

/** A record. Two are the same type only if they are the same object. */
export interface Structure {
  readonly kind: "record";
  readonly name: string;
  readonly fields: readonly { readonly name: string; readonly type: Scalar | Bytes }[];
}

/** What a message can carry. */
export type DataType = Scalar | Bytes | Structure;

export type ValueType =
  | Bytes
  | Structure
  | { readonly kind: "scalar"; readonly scalar: Scalar }
  /** Nanoseconds since the machine started. */
  | { readonly kind: "time" }
  | Enumeration
  /** A member of the enumeration, or `NONE`. */
  | { readonly kind: "optional"; readonly of: Enumeration };

/**
 * Times and 64-bit integers are bigints. A truth value is 0 or 1, a member is its position, and a record is the list
 * of its fields.
 */
export type Value = number | bigint | Uint8Array | readonly Value[];

export const NONE = -1;

export const TIME: ValueType = { kind: "time" };

export function scalar(name: Scalar): ValueType {
  return { kind: "scalar", scalar: name };
}

export function valueType(type: DataType): ValueType {
  return typeof type === "string" ? scalar(type) : type;
}

/** The value on the port of a signal: none for data of the type `{}`. */
export function carriedBy(declared: DataType | undefined): DataType | undefined {
  return typeof declared === "object" && declared.kind === "record" && declared.fields.length === 0
    ? undefined
    : declared;
}

/** A type as the scenario language writes it. */
export function typeText(type: DataType): string {
  if (typeof type === "string") return type;
  if (type.kind === "bytes") return `bytes ${type.most}`;
  const fields = type.fields.map((field) => `${field.name}: ${typeText(field.type)}`);
  return fields.length === 0 ? "{}" : `{ ${fields.join(", ")} }`;
}

export function widthOf(name: Scalar): number {
  return name === "bool" ? 1 : Number(name.slice(1));
}

export function isScalar(name: string): name is Scalar {
  return SCALARS.some((known) => known === name);
}

export function isWide(name: Scalar): boolean {
  return name === "u64" || name === "i64";
}

export function smallestUnsigned(largest: number): Scalar {
  if (largest < 2 ** 8) return "u8";
  return largest < 2 ** 16 ? "u16" : "u32";
}

export function zeroOf(type: ValueType): Value {
  if (type.kind === "bytes") return new Uint8Array();
  if (type.kind === "record") return type.fields.map((field) => zeroOf(valueType(field.type)));
  return type.kind === "time" || (type.kind === "scalar" && isWide(type.scalar)) ? 0n : 0;
}
