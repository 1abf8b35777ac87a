// What it means to take data apart and to put it together.
import type { Expression, Reshaping } from "./machine.js";
import { isWide, widthOf, type Scalar, type Value } from "./types.js";

export function reshape(reshaping: Reshaping, evaluate: (operand: Expression) => Value): Value {
  switch (reshaping.kind) {
    case "member":
      return (evaluate(reshaping.value) as readonly Value[])[reshaping.position]!;
    case "record":
      return reshaping.values.map(evaluate);
    case "piece": {
      const { type, of, value, position } = reshaping;
      return fromBits(bitsOf(evaluate(value), of) >> BigInt(position * widthOf(type)), type);
    }
    case "joined": {
      const { type, of, values } = reshaping;
      const pieces = values.map((value, k) => bitsOf(evaluate(value), of) << BigInt(k * widthOf(of)));
      return fromBits(
        pieces.reduce((bits, piece) => bits | piece),
        type,
      );
    }
    case "widened":
      return evaluate(reshaping.value);
  }
}

function bitsOf(value: Value, type: Scalar): bigint {
  if (!type.startsWith("f")) return BigInt.asUintN(widthOf(type), BigInt(value as number | bigint));
  if (type === "f32") return BigInt(new Uint32Array(Float32Array.of(Number(value)).buffer)[0]!);
  return new BigUint64Array(Float64Array.of(Number(value)).buffer)[0]!;
}

/** Bits above the type's width are ignored. */
function fromBits(bits: bigint, type: Scalar): Value {
  if (type === "f32") return new Float32Array(Uint32Array.of(Number(BigInt.asUintN(32, bits))).buffer)[0]!;
  if (type === "f64") return new Float64Array(BigUint64Array.of(bits).buffer)[0]!;

  const whole = type.startsWith("i")
    ? BigInt.asIntN(widthOf(type), bits)
    : BigInt.asUintN(widthOf(type), bits);
  return isWide(type) ? whole : Number(whole);
}
