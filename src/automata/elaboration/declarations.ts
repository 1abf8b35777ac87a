// Enters declared names into their scope, and gives variables, clocks and channels their slots in the network.
import type { Word } from "../../text/source.js";
import type { Variable } from "../expression.js";
import type {
  Declarator,
  FunctionSyntax,
  LocalDeclaration,
  Parameter,
  Variables,
} from "../language/syntax.js";
import type { Channel } from "../model.js";
import { unsupportedName } from "./built-ins.js";
import { constantOf, constantsOf } from "./constants.js";
import type { Context } from "./context.js";
import { initialContents } from "./copying.js";
import type { Stop } from "./footprint.js";
import type { Meaning, Mixed, Reference, Store } from "./meaning.js";
import { columnsOf } from "./mixed.js";
import { counted, refuse, refuseUnsupported } from "./problems.js";
import {
  elementOf,
  holdsData,
  isMixed,
  leavesOf,
  sizeOf,
  type IntegerType,
  type QualifiedType,
  type Type,
} from "./types.js";
import { declaredType, typeOf } from "./typing.js";

const MOST_SLOTS = { variable: 100_000, clock: 2_000, channel: 100_000 };

const STORES = {
  variable: { kind: "variable" },
  clock: { kind: "clock" },
  channel: { kind: "channel" },
} satisfies Record<string, Store>;

/** The lists of a network that is being built. */
export interface Slots {
  readonly variable: Variable[];
  readonly clock: string[];
  readonly channel: Channel[];
}

/** The global declarations, or those of one process. */
export interface Owner extends Context {
  readonly slots: Slots;
  /** What the names of its variables are shown after: `P(1).` */
  readonly prefix: string;
}

export function declare(declaration: LocalDeclaration, owner: Owner): void {
  if (declaration.kind === "externals")
    for (const name of declaration.names)
      declareName(name, owner, () => unsupportedName("external functions"));
  else if (declaration.kind === "function") declareFunction(declaration, owner);
  else declareEach(declaration, owner, (declarator, type) => variableOf(declarator, type, owner));
}

/**
 * A name whose declaration is refused is still entered, so that its uses are not reported too. Where it is only
 * unsupported, its uses are so instead, and the reason is given back.
 */
export function declareName(name: Word, { scope, ledger }: Context, elaborate: () => Meaning): Stop[] {
  const stops: Stop[] = [];
  const meaning = ledger.attempt(elaborate, (stop): Meaning => {
    stops.push(stop);
    return { kind: "refused", message: stop.message, unsupported: true };
  });
  ledger.attempt(() => scope.declare(name, meaning ?? { kind: "refused" }));
  return stops;
}

export function declareEach(
  { kind, type, declarators }: Variables,
  context: Context,
  allocate: (declarator: Declarator, type: QualifiedType) => Meaning,
): Stop[] {
  let base: QualifiedType | undefined;
  return declarators.flatMap((declarator) =>
    declareName(declarator.name, context, () => {
      base ??= typeOf(type, context);
      const { name, initialiser } = declarator;
      context.ledger.spend(1, name.span);

      const declared = declaredType(base, declarator, context);
      if (kind === "typedef") return { kind: "type", type: declared };
      if (declared.constant && initialiser === undefined)
        refuse(name.span, `the constant '${name.text}' needs a value`);
      return allocate(declarator, declared);
    }),
  );
}

function variableOf({ name, initialiser }: Declarator, declared: QualifiedType, owner: Owner): Meaning {
  const { type } = declared;
  if (initialiser === undefined)
    return isMixed(type) ? allocateMixed(name, declared, owner) : allocate(name, declared, undefined, owner);

  const { span } = initialiser;
  if (elementOf(type).kind === "channel") refuse(span, "a channel cannot be given an initial value");
  if (!holdsData(type)) {
    if (type.kind !== "clock" || initialiser.kind === "list" || constantOf(initialiser, owner) !== 0)
      refuseUnsupported({ what: "initial values of clocks", span }, "every clock starts at 0");
    return allocate(name, declared, undefined, owner);
  }

  const values = constantsOf((inner) => initialContents(initialiser, type, inner), initialiser.span, owner);
  return declared.constant ? tableOf(name, type, values) : allocate(name, declared, values, owner);
}

export function tableOf(name: Word, type: Type, values: readonly number[]): Reference {
  leavesOf(type).forEach((leaf, i) => requireFit(name, leaf.path, leaf.type as IntegerType, values[i]));
  return { kind: "reference", type, store: { kind: "table", values }, slot: 0, constant: true, before: [] };
}

function allocateMixed(name: Word, declared: QualifiedType, owner: Owner): Mixed {
  const columns = columnsOf(declared.type, (type, path, indices) =>
    allocate({ ...name, text: name.text + path }, { ...declared, type }, undefined, owner, indices),
  );
  return { kind: "mixed", type: declared.type, columns };
}

/** Without values, variables start at zero. `outer` are the indices that the name has in it. */
export function allocate(
  name: Word,
  { type, meta }: QualifiedType,
  values: readonly number[] | undefined,
  owner: Owner,
  outer: readonly number[] = [],
): Reference {
  const { slots, prefix, ledger } = owner;
  const { kind } = elementOf(type);
  const list = kind === "clock" || kind === "channel" ? kind : "variable";
  const slot = slots[list].length;
  if (slot + sizeOf(type) > MOST_SLOTS[list] + Number(list === "clock"))
    ledger.abort(
      name.span,
      `a model has at most ${counted(MOST_SLOTS[list], list)}, counting each element of an array`,
    );

  const base = prefix + name.text;
  leavesOf(type).forEach(({ path, indices, type: leaf }, i) => {
    if (leaf.kind === "clock") slots.clock.push(base + path);
    else if (leaf.kind === "channel")
      slots.channel.push({
        name: base + path,
        base: prefix + name.text.replace(/\[.*?\]/g, ""),
        indices: [...outer, ...indices],
        broadcast: leaf.broadcast,
        urgent: leaf.urgent,
      });
    else {
      requireFit(name, path, leaf, values?.[i]);
      slots.variable.push({
        name: base + path,
        low: leaf.low,
        high: leaf.high,
        initial: values?.[i] ?? 0,
        ...(meta && { meta }),
      });
    }
  });
  return { kind: "reference", type, store: STORES[list], slot, constant: false, before: [] };
}

function requireFit(
  { text, span }: Word,
  path: string,
  { low, high }: IntegerType,
  given: number | undefined,
): void {
  const value = given ?? 0;
  if (value < low || value > high)
    refuse(
      span,
      `'${text}${path}' cannot hold ${value}: its range is ${low} to ${high}`,
      given === undefined ? "give it an initial value" : undefined,
    );
}

function declareFunction(syntax: FunctionSyntax, owner: Owner): void {
  const { text, span } = syntax.name;
  // UPPAAL calls these by itself, so no run is without them.
  if (/^__ON_(CONSTRUCT|BEGIN)__$/.test(text))
    owner.ledger.attempt(() => refuseUnsupported({ what: `special functions such as '${text}'`, span }));
  declareName(syntax.name, owner, () => functionOf(syntax, owner));
}

function functionOf(syntax: FunctionSyntax, owner: Owner): Meaning {
  const { name, parameters, result: written } = syntax;
  const isVoid = written.base.kind === "named" && written.base.name.text === "void";
  const result = isVoid ? undefined : typeOf(written, owner).type;
  if (result !== undefined && !holdsData(result))
    refuse(written.span, "a function cannot return a clock or a channel");

  const scope = owner.scope.frozen().inner();
  scope.declare(name, {
    kind: "refused",
    message: `'${name.text}' calls itself, and recursion is not allowed`,
  });
  return {
    kind: "function",
    syntax,
    name: owner.prefix + name.text,
    scope,
    parameters: parameters.map((parameter) => passable(parameter, owner)),
    result,
    specialisations: new Map(),
  };
}

export function parameterType(parameter: Parameter, context: Context): QualifiedType {
  return declaredType(typeOf(parameter.type, context), parameter, context);
}

function passable(parameter: Parameter, context: Context): QualifiedType {
  const declared = parameterType(parameter, context);
  if (!parameter.byReference && !holdsData(declared.type))
    refuse(
      parameter.name.span,
      "a clock or a channel is passed by reference",
      `write &${parameter.name.text}`,
    );
  return declared;
}
