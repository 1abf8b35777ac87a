// Checks that the constant of a `map` is a value of its target's type.
import { isWide, typeText, widthOf, type Scalar, type Value } from "../../machine/types.js";
import type { Constant } from "../../scenario/glue.js";
import type { Plain } from "./parts.js";

/** The value, or a phrase for what the type holds instead. */
export function valueAs(constant: Constant, type: Plain): { value: Value } | { expected: string } {
  if (typeof type !== "string") {
    if (constant instanceof Uint8Array && constant.length <= type.most) return { value: constant };
    return { expected: `${typeText(type)} holds a string of at most ${type.most} bytes in UTF-8` };
  }
  if (type === "bool") {
    return typeof constant === "boolean"
      ? { value: Number(constant) }
      : { expected: "bool holds true or false" };
  }
  return type.startsWith("f") ? real(constant, type) : whole(constant, type);
}

/** A fraction such as 0.1 is rounded as in any language, but a whole number must stay what it is. */
function real(constant: Constant, type: Scalar): { value: Value } | { expected: string } {
  if (typeof constant !== "number" && typeof constant !== "bigint")
    return { expected: `${type} holds a number` };

  const value = type === "f32" ? Math.fround(Number(constant)) : Number(constant);
  if (!Number.isFinite(value) || (value === 0 && Number(constant) !== 0))
    return { expected: `it is outside the range of ${type}` };
  if (typeof constant === "bigint" && BigInt(value) !== constant)
    return { expected: `the nearest ${type} is ${BigInt(value)}` };
  return { value };
}

function whole(constant: Constant, type: Scalar): { value: Value } | { expected: string } {
  const count = 1n << BigInt(widthOf(type));
  const least = type.startsWith("i") ? -count / 2n : 0n;
  const most = least + count - 1n;
  if (typeof constant !== "bigint" || constant < least || constant > most)
    return { expected: `${type} holds a whole number from ${least} to ${most}` };
  return { value: isWide(type) ? constant : Number(constant) };
}
