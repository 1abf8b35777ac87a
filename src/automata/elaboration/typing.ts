// Turns types as they are written into types.
import type { Span, Word } from "../../text/source.js";
import type { BaseType, Declarator, Term, TypeSyntax, Variables } from "../language/syntax.js";
import { KEYWORDS } from "../language/tokens.js";
import { constantOf } from "./constants.js";
import type { Context } from "./context.js";
import { mismatch } from "./meaning.js";
import { counted, quote, refuse } from "./problems.js";
import {
  countOf,
  depthOf,
  holdsData,
  INT,
  isInexact,
  REAL,
  sizeOf,
  WIDE,
  type Field,
  type IntegerType,
  type QualifiedType,
  type Type,
} from "./types.js";

const LARGEST_TYPE = 1_000_000;
const DEEPEST_TYPE = 32;

export function typeOf({ prefixes, base, span }: TypeSyntax, context: Context): QualifiedType {
  return prefixes.reduce(
    qualified,
    context.ledger.within(span, () => baseOf(base, span, context)),
  );
}

/** The type of one declared name, with its array dimensions. */
export function declaredType(
  base: QualifiedType,
  { name, dimensions }: Declarator,
  context: Context,
): QualifiedType {
  const type = dimensions
    .map((dimension) => indexOf(dimension, context))
    .reduceRight(
      (element: Type, index) =>
        limited(
          {
            kind: "array",
            index,
            element,
            size: countOf(index) * sizeOf(element),
            depth: depthOf(element) + 1,
          },
          name.span,
        ),
      base.type,
    );
  return { ...base, type };
}

/** A type whose values are gone through one by one. */
export function domainOf(syntax: TypeSyntax, context: Context): IntegerType {
  return asDomain(typeOf(syntax, context).type, syntax.span);
}

function asDomain(type: Type, span: Span): IntegerType {
  if (type.kind === "integer" && type.sort !== "int") return type;
  return refuse(
    span,
    `${quote(span)} is not a bounded integer or a scalar set`,
    "give a range, as in int[0, 9]",
  );
}

function baseOf(base: BaseType, span: Span, context: Context): QualifiedType {
  const plain = (type: Type): QualifiedType => ({ type, constant: false, meta: false });
  switch (base.kind) {
    case "named": {
      const meaning = context.scope.find(base.name, KEYWORDS);
      return meaning.kind === "type" ? meaning.type : mismatch(base.name.span, meaning, "a type");
    }
    case "range": {
      const [low, high] = [constantOf(base.low, context), constantOf(base.high, context)];
      if (low > high) refuse(span, `the range from ${low} to ${high} is empty`);
      return plain({ kind: "integer", sort: "range", low, high });
    }
    case "scalar":
      return plain({ kind: "integer", sort: Symbol(), low: 0, high: positive(base.size, context) - 1 });
    case "struct":
      return plain(limited(recordOf(base.fields, context), span));
  }
}

function qualified(base: QualifiedType, { text, span }: Word): QualifiedType {
  if (text === "hybrid")
    return base.type.kind === "clock"
      ? { ...base, type: REAL }
      : refuse(span, "only a clock can be 'hybrid'");
  if (text === "urgent" || text === "broadcast") {
    if (base.type.kind !== "channel") refuse(span, `only a channel can be '${text}'`);
    return { ...base, type: { ...base.type, [text]: true } };
  }

  if (!holdsData(base.type)) refuse(span, `a clock or a channel cannot be '${text}'`);
  return text === "meta"
    ? { ...base, meta: true }
    : { ...base, constant: true, type: base.type === INT ? WIDE : base.type };
}

function recordOf(groups: readonly Variables[], context: Context): Type {
  const fields = new Map<string, Field>();
  let size = 0;
  let depth = 0;
  for (const group of groups) {
    const base = typeOf(group.type, context);
    for (const declarator of group.declarators) {
      const { text, span } = declarator.name;
      if (fields.has(text)) refuse(span, `the struct already has a field '${text}'`);
      const { type } = declaredType(base, declarator, context);
      fields.set(text, { type, offset: size });
      size += sizeOf(type);
      depth = Math.max(depth, depthOf(type) + 1);
    }
  }

  const types = Array.from(fields.values(), ({ type }) => type);
  return {
    kind: "record",
    fields,
    size,
    depth,
    mixed: !types.every(holdsData),
    inexact: types.some(isInexact),
  };
}

function indexOf(dimension: Term | TypeSyntax, context: Context): IntegerType {
  if ("base" in dimension) return domainOf(dimension, context);
  const meaning = dimension.kind === "name" ? context.scope.find(dimension) : undefined;
  if (meaning?.kind === "type") return asDomain(meaning.type.type, dimension.span);
  return { kind: "integer", sort: "range", low: 0, high: positive(dimension, context) - 1 };
}

function positive(size: Term, context: Context): number {
  const value = constantOf(size, context);
  return value > 0 ? value : refuse(size.span, `a size must be at least 1, but this one is ${value}`);
}

function limited(type: Type, span: Span): Type {
  if (sizeOf(type) > LARGEST_TYPE)
    refuse(span, `an array or a struct has at most ${counted(LARGEST_TYPE, "element")}`);
  if (depthOf(type) > DEEPEST_TYPE) refuse(span, `arrays and structs lie at most ${DEEPEST_TYPE} deep`);
  return type;
}
