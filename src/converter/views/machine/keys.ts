// The field of a message that tells overlapping transactions apart.
import { literal, type Expression, type Port } from "../../../machine/machine.js";
import { isWide, scalar, widthOf, type Scalar, type Structure } from "../../../machine/types.js";

export function keyType({ carries }: Port, key: string): Scalar {
  return (carries as Structure).fields.find(({ name }) => name === key)!.type as Scalar;
}

export function keyIn({ carries }: Port, key: string, message: Expression): Expression {
  const of = carries as Structure;
  return { kind: "member", of, value: message, position: of.fields.findIndex(({ name }) => name === key) };
}

export function keyLiteral(type: Scalar, value: number): Expression {
  return literal(scalar(type), isWide(type) ? BigInt(value) : value);
}

export function largestKey(type: Scalar): number {
  return 2 ** (widthOf(type) - Number(isSigned(type))) - 1;
}

/** Every key of the one type can be made a key of the other. */
export function fits(one: Scalar, other: Scalar): boolean {
  if (one === other) return true;
  return widthOf(one) < widthOf(other) && (!isSigned(one) || (isSigned(other) && !isWide(other)));
}

/** Only 64 bits are a different kind of number in any target. */
export function widenedKey(key: Expression, of: Scalar, type: Scalar): Expression {
  if (isWide(of) === isWide(type)) return key;
  const zeros = new Array<Expression>(widthOf(type) / widthOf(of) - 1).fill(keyLiteral(of, 0));
  return { kind: "joined", type, of, values: [key, ...zeros] };
}

function isSigned(type: Scalar): boolean {
  return type.startsWith("i");
}
