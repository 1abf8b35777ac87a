// How TypeScript spells data: records, bytes, bit patterns, and the checks that a value is within its type.
import type { Reshaping } from "../../machine/machine.js";
import {
  isWide,
  typeText,
  widthOf,
  type DataType,
  type Scalar,
  type Structure,
  type ValueType,
} from "../../machine/types.js";
import type { Routine } from "./routines.js";

/** Prints a call of one of the module's fixed functions, which is then known to be needed. */
export type Caller = (routine: Routine, ...operands: (string | number)[]) => string;

const PLAIN_NAME = /^[A-Za-z_]\w*$/;

export function dataOf(type: ValueType): DataType | undefined {
  if (type.kind === "scalar") return type.scalar;
  return type.kind === "bytes" || type.kind === "record" ? type : undefined;
}

/** A name of the specification as a property. A plain `__proto__` in an object literal would set its prototype. */
export function keyOf(name: string): string {
  if (name === "__proto__") return '["__proto__"]';
  return PLAIN_NAME.test(name) ? name : JSON.stringify(name);
}

export function propertyOf(object: string, name: string): string {
  return PLAIN_NAME.test(name) ? `${object}.${name}` : `${object}[${JSON.stringify(name)}]`;
}

export function recordOf({ fields }: Structure, values: readonly string[]): string {
  return `{ ${fields.map(({ name }, k) => `${keyOf(name)}: ${values[k]}`).join(", ")} }`;
}

/** The scalars and byte strings of the value `code`, in order. */
export function partsOf(
  type: DataType,
  code: string,
): { code: string; type: Exclude<DataType, Structure>; field?: string }[] {
  if (typeof type === "string" || type.kind === "bytes") return [{ code, type }];
  return type.fields.map(({ name, type }) => ({ code: propertyOf(code, name), type, field: name }));
}

/** The opposite of `partsOf`. */
export function assembled(
  type: DataType,
  part: (type: Exclude<DataType, Structure>, position: number) => string,
): string {
  if (typeof type === "string" || type.kind === "bytes") return part(type, 0);
  return recordOf(
    type,
    type.fields.map((field, position) => part(field.type, position)),
  );
}

/** A value that shares no memory with `code`, which stays its owner's to change. */
export function copyOf(type: DataType, code: string): string {
  const parts = partsOf(type, code);
  return assembled(type, (part, k) =>
    typeof part === "string" ? parts[k]!.code : `new Uint8Array(${parts[k]!.code})`,
  );
}

/** Statements that throw unless `code`, which a message calls `what`, is within its type. */
export function checksOf(whole: DataType, value: string, what: string, call: Caller): string[] {
  return partsOf(whole, value).map(({ code, type, field }) => {
    const subject = JSON.stringify(`${field ? `field '${field}' of ` : ""}${what} (${typeText(type)})`);
    if (typeof type !== "string") return `${call("checkBytes", code, type.most, subject)};`;
    if (type === "bool") return `${call("checkBoolean", code, subject)};`;
    if (isFloat(type)) return `${call("checkFloat", code, widthOf(type), subject)};`;

    const count = 1n << BigInt(widthOf(type));
    const least = isSigned(type) ? -count / 2n : 0n;
    const bounds = [least, least + count - 1n].map((bound) => `${bound}${isWide(type) ? "n" : ""}`);
    return `${call(isWide(type) ? "checkBigInt" : "checkInteger", code, ...bounds, subject)};`;
  });
}

/** Bit patterns of up to 32 bits are numbers, and those of 64 are bigints. */
export function reshaped(reshaping: Reshaping, operands: readonly string[], call: Caller): string {
  switch (reshaping.kind) {
    case "member":
      return propertyOf(operands[0]!, reshaping.of.fields[reshaping.position]!.name);
    case "record":
      return recordOf(reshaping.type, operands);
    case "widened":
      return operands[0]!;
    case "piece": {
      const { type, of, position } = reshaping;
      const bits = isFloat(of) ? bitsOfFloat(of, operands[0]!, call) : operands[0]!;
      const shifted = shift(bits, isLong(of) ? ">>" : ">>>", position * widthOf(type), of);
      const narrowed = isLong(of) && !isLong(type) ? `Number(${shifted} & 0xffffffffn)` : shifted;
      return fromBits(type, narrowed, call);
    }
    case "joined": {
      const { type, of } = reshaping;
      const pieces = operands.map((operand, k) => {
        const bits = isFloat(of) ? bitsOfFloat(of, operand, call) : unsigned(of, operand, call);
        return shift(isLong(type) && !isLong(of) ? `BigInt(${bits})` : bits, "<<", k * widthOf(of), type);
      });
      return fromBits(type, `(${pieces.join(" | ")})`, call);
    }
  }
}

function shift(bits: string, operator: string, by: number, within: Scalar): string {
  return by === 0 ? bits : `(${bits} ${operator} ${by}${isLong(within) ? "n" : ""})`;
}

function bitsOfFloat(type: Scalar, code: string, call: Caller): string {
  return call(type === "f32" ? "bitsOfF32" : "bitsOfF64", code);
}

function unsigned(type: Scalar, code: string, call: Caller): string {
  return isSigned(type) ? fromBits(`u${widthOf(type)}` as Scalar, code, call) : code;
}

/** Bits above the type's width are ignored. */
function fromBits(type: Scalar, bits: string, call: Caller): string {
  if (isFloat(type)) return call(type === "f32" ? "f32OfBits" : "f64OfBits", bits);
  if (isWide(type)) return `BigInt.${isSigned(type) ? "asIntN" : "asUintN"}(64, ${bits})`;

  const spare = 32 - widthOf(type);
  if (spare === 0) return `(${bits} ${isSigned(type) ? "|" : ">>>"} 0)`;
  return isSigned(type)
    ? `((${bits} << ${spare}) >> ${spare})`
    : `(${bits} & 0x${(-1 >>> spare).toString(16)})`;
}

const isFloat = (type: Scalar): boolean => type.startsWith("f");
const isSigned = (type: Scalar): boolean => type.startsWith("i");
const isLong = (type: Scalar): boolean => widthOf(type) === 64;
