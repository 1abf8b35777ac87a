// The field of a message that tells overlapping transactions apart.
import { literal, type Expression, type Port } from "../../../machine/machine.js";
import { isWide, scalar, type Scalar, type Structure } from "../../../machine/types.js";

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
