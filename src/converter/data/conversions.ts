// How values of one type become values of another without losing a bit.
import { typeText, widthOf, type Scalar } from "../../machine/types.js";
import { isRecord, isSameType, type Leaf, type Plain, type Portion } from "./parts.js";
import type { Ingredient } from "./recipes.js";

export type Order = "little" | "big";

/** What one message adds to a leaf of an output. */
export interface Conversion {
  /** Of a unit. */
  readonly type: Plain;
  readonly ingredients: readonly Ingredient[];
  /** How many units one message of the output takes, and those of them that make this leaf. */
  readonly taken: number;
  readonly units: readonly number[];
}

/** One value for each message. */
export function single(type: Plain, ingredient: Ingredient): Conversion {
  return { type, ingredients: [ingredient], taken: 1, units: [0] };
}

/** A conversion for each target, unless the types do not allow it. */
export function convert(
  sources: readonly Leaf[],
  targets: readonly Leaf[],
  order: Order | undefined,
): Conversion[] | undefined {
  if (sources.length === 1 && targets.length === 1 && holds(targets[0]!.type, sources[0]!.type))
    return [single(targets[0]!.type, { kind: "leaf", leaf: sources[0]!, piece: 0 })];
  if (order === undefined || ![...sources, ...targets].every(isNumeric)) return undefined;

  // All widths are powers of two, so the narrowest divides the others.
  const narrowest = [...targets, ...sources].reduce((best, leaf) =>
    bitsIn(leaf) < bitsIn(best) ? leaf : best,
  );
  const isAlone = (targets.includes(narrowest) ? targets : sources).length === 1;
  const type = isAlone ? narrowest.type : (`u${bitsIn(narrowest)}` as Scalar);
  const piecesOf = (leaf: Leaf): number[] => {
    const pieces = Array.from({ length: bitsIn(leaf) / bitsIn(narrowest) }, (_, piece) => piece);
    return order === "little" ? pieces : pieces.reverse();
  };

  const ingredients = sources.flatMap((leaf) =>
    piecesOf(leaf).map((piece): Ingredient => ({ kind: "leaf", leaf, piece })),
  );
  let taken = 0;
  const slices = targets.map((leaf) => {
    const units = piecesOf(leaf).map((piece) => taken + piece);
    taken += units.length;
    return units;
  });
  return slices.map((units) => ({ type, ingredients, taken, units }));
}

/** Why the one cannot simply be the other, and the line that would make it so. */
export function mismatch(source: Portion, target: Portion): { cause: string; remedy: string } {
  const line = `map ${source.label} -> ${target.label}`;
  const cause = `'${source.label}' is sent as ${typeText(source.type!)}, but ${
    source.label === target.label ? "" : `'${target.label}' is `
  }received as ${typeText(target.type!)}`;
  const hook = `'${line} by HOOK' converts it in a function of yours`;

  if (isRecord(source.type)) {
    const field = `${source.label}.${source.type.fields[0]!.name}`;
    return { cause, remedy: `'map ${field} -> ${target.label}' takes a field, and ${hook}` };
  }
  if (isRecord(target.type)) {
    const field = `${target.label}.${target.type.fields[0]!.name}`;
    return { cause, remedy: `'map ${source.label} -> ${field}' fills a field, and ${hook}` };
  }
  if (!isNumeric(source) || !isNumeric(target)) return { cause, remedy: hook };

  const excess = bitsIn(source) - bitsIn(target);
  if (excess === 0) return { cause, remedy: `'${line} little' keeps its bits, and ${hook}` };
  return { cause, remedy: `'${line} little' or 'big' ${excess > 0 ? "splits" : "merges"} it, and ${hook}` };
}

function holds(target: Plain, source: Plain): boolean {
  return typeof target === "string" || typeof source === "string"
    ? isSameType(target, source)
    : source.most <= target.most;
}

function isNumeric({ type }: Portion): boolean {
  return typeof type === "string" && type !== "bool";
}

function bitsIn({ type }: Portion): number {
  return widthOf(type as Scalar);
}
