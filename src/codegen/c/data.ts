// How C holds byte strings and records. They may be large, so they are built where they belong and passed by address.
import type { Expression, Hook, Machine, Reshaping } from "../../machine/machine.js";
import {
  valueType,
  zeroOf,
  type Bytes,
  type DataType,
  type Value,
  type ValueType,
} from "../../machine/types.js";
import { bitPattern, fieldNames, parameterNames, type FloatBits } from "../c-data.js";
import { scalarType } from "../c-family.js";
import { compoundKey, compoundsOf, isCompound, type Compound } from "../compounds.js";
import { Scope } from "../identifiers.js";
import { isOptionalData } from "../outline.js";
import { C_WORDS } from "../reserved.js";
import type { CDialect } from "./dialect.js";

export type Print = (expression: Expression) => string;

/** A private function of the generated source. */
interface Routine {
  readonly signature: string;
  readonly body: readonly string[];
}

/** The greatest length that the member `length` can hold. */
const LONGEST = 65535;

/** Every printed expression of a compound type has an address. */
export class CData {
  /** Those that the printed code calls, each after those that it calls itself. */
  readonly routines = new Map<string, Routine>();
  readonly compounds: ReturnType<typeof compoundsOf>;
  private readonly members = new Scope("ascii", [...C_WORDS, "flag"]);

  constructor(
    machine: Machine,
    private readonly c: CDialect,
  ) {
    this.compounds = compoundsOf(machine);
  }

  typeName(type: Compound): string {
    const key = compoundKey(type);
    return this.c.exported(type.kind === "bytes" ? this.words(type) : `${this.words(type)} record`, key);
  }

  /** Where a message keeps a value of this type. */
  unionMember(type: DataType): string {
    if (type === "bool") return "flag";
    return isCompound(type)
      ? this.members.name(compoundKey(type), this.words(type), "snake")
      : this.members.name(type, type, "snake");
  }

  literal(type: Compound, value: Value): string {
    if (type.kind === "bytes") {
      const bytes = value as Uint8Array;
      return `(${this.typeName(type)}){${bytes.length}, {${bytes.join(", ") || 0}}}`;
    }
    const fields = type.fields.map((field, k) =>
      this.c.literal(valueType(field.type), (value as Value[])[k]!),
    );
    return `(${this.typeName(type)}){${fields.join(", ")}}`;
  }

  reshape(reshaping: Reshaping, operands: readonly string[]): string {
    switch (reshaping.kind) {
      case "member":
        return `${operands[0]}.${fieldNames(reshaping.of)[reshaping.position]}`;
      case "record":
        return `(${this.typeName(reshaping.type)}){${operands.join(", ")}}`;
      case "widened":
        return `(*${this.copier(reshaping.of, reshaping.type)}(${this.temporary(reshaping.type)}, ${addressOf(operands[0]!)}))`;
      default:
        return bitPattern(reshaping, operands, "", this.floatBits);
    }
  }

  /** A call of a hook that computes data. */
  ask(hook: Hook, values: readonly string[]): string {
    const { type } = hook.answer!;
    if (isCompound(type)) return `(*${this.askInto(this.temporary(type), hook, values)})`;
    const pointer = `self->hooks->${this.c.hook(hook)}`;
    const call = `${pointer}(${["self->context", ...passed(hook, values)].join(", ")})`;
    if (!isOptionalData(hook)) return call;
    if (type.kind === "scalar" && type.scalar === "bool") return `(${pointer} != NULL && ${call})`;
    return `(${this.c.type(type)})(${pointer} != NULL ? ${call} : 0)`;
  }

  /** Statements that give `target` the value, which must not read it. */
  fill(target: string, type: ValueType, value: Expression, print: Print): string[] {
    if (!isCompound(type)) {
      const own = value.kind === "variable" ? this.c.type(value.variable.type) : this.c.type(type);
      return [`${target} = ${own === this.c.type(type) ? "" : `(${this.c.type(type)})`}${print(value)};`];
    }

    switch (value.kind) {
      case "literal":
        return this.fillWith(target, type, value.value);
      case "record":
        return fieldNames(value.type).flatMap((name, k) =>
          this.fill(`${target}.${name}`, valueType(value.type.fields[k]!.type), value.values[k]!, print),
        );
      case "widened":
        return [`${this.copier(value.of, value.type)}(&${target}, ${addressOf(print(value.value))});`];
      case "ask":
        return [`${this.askInto(`&${target}`, value.hook, value.values.map(print))};`];
      default:
        return [this.copy(target, type, print(value))];
    }
  }

  fillWith(target: string, type: ValueType, value: Value): string[] {
    if (!isCompound(type)) return [`${target} = ${this.c.literal(type, value)};`];
    if (type.kind === "record") {
      return fieldNames(type).flatMap((name, k) =>
        this.fillWith(`${target}.${name}`, valueType(type.fields[k]!.type), (value as Value[])[k]!),
      );
    }

    const bytes = value as Uint8Array;
    const length = `${target}.length = ${bytes.length};`;
    if (bytes.length === 0) return [length];
    return [
      length,
      `${this.byteCopier()}(${target}.data, (const uint8_t[]){${bytes.join(", ")}}, ${bytes.length});`,
    ];
  }

  copy(target: string, type: Compound, source: string): string {
    return `${this.copier(type, type)}(&${target}, ${addressOf(source)});`;
  }

  same(type: Bytes, left: string, right: string): string {
    const bytes = this.typeName(type);
    const name = this.routine(`same ${bytes}`, `is same ${this.words(type)}`, (name) => ({
      signature: `bool ${name}(const ${bytes} *left, const ${bytes} *right)`,
      body: [
        "if (left->length != right->length) return false;",
        "size_t equal = 0;",
        "while (equal < left->length && left->data[equal] == right->data[equal]) equal++;",
        "return equal == left->length;",
      ],
    }));
    return `${name}(${addressOf(left)}, ${addressOf(right)})`;
  }

  /** The byte strings in a value whose `length` could hold more than their maximum. */
  limits(code: string, type: DataType | undefined): { length: string; most: number }[] {
    if (!isCompound(type)) return [];
    if (type.kind === "bytes")
      return type.most < LONGEST ? [{ length: `${code}.length`, most: type.most }] : [];
    return fieldNames(type).flatMap((name, k) => this.limits(`${code}.${name}`, type.fields[k]!.type));
  }

  /** A hook's parameters, each after a comma. A compound answer is written through one more. */
  parameters(hook: Hook, names = parameterNames(hook)): string {
    const declared = hook.parameters.map(({ type }, k) =>
      isCompound(type) ? `const ${this.typeName(type)} *${names[k]}` : `${this.c.type(type)} ${names[k]}`,
    );
    if (isCompound(hook.answer?.type)) declared.push(`${this.typeName(hook.answer.type)} *answer`);
    return declared.map((parameter) => `, ${parameter}`).join("");
  }

  /** Defines a routine, unless one has been defined for `owner`, and gives its name. */
  routine(owner: string, words: string, make: (name: string) => Routine): string {
    const name = this.c.local(owner, words);
    if (!this.routines.has(name)) this.routines.set(name, make(name));
    return name;
  }

  /** A constant that is widened at once may be the only value of its type. */
  private words(type: Compound): string {
    const key = compoundKey(type);
    if (!this.compounds.has(key)) this.compounds.set(key, { type, words: key });
    return this.compounds.get(key)!.words;
  }

  private temporary(type: Compound): string {
    return `&(${this.typeName(type)}){0}`;
  }

  /** A hook that claims more bytes than its answer holds must not make the machine read past them. */
  private askInto(address: string, hook: Hook, values: readonly string[]): string {
    const type = hook.answer!.type as Compound;
    const member = this.c.hook(hook);
    const names = hook.parameters.map((_, k) => `value_${k + 1}`);
    const name = this.routine(`ask ${member}`, `ask ${member}`, (name) => ({
      signature: `${this.typeName(type)} *${name}(${this.c.exported("machine")} *self${this.parameters(hook, names)})`,
      body: [
        ...this.fillWith("(*answer)", type, zeroOf(type)),
        ...(isOptionalData(hook) ? [`if (self->hooks->${member} == NULL) return answer;`] : []),
        `self->hooks->${member}(${["self->context", ...names, "answer"].join(", ")});`,
        ...this.limits("(*answer)", type).map(
          ({ length, most }) => `if (${length} > ${most}) ${length} = ${most};`,
        ),
        "return answer;",
      ].map(withArrows),
    }));
    return `${name}(${["self", ...passed(hook, values), address].join(", ")})`;
  }

  /** It copies only the bytes that are in use. */
  private copier(from: Compound, to: Compound): string {
    const [source, target] = [this.typeName(from), this.typeName(to)];
    const words =
      source === target ? `copy ${this.words(to)}` : `widen ${this.words(from)} to ${(to as Bytes).most}`;
    return this.routine(`copy ${source} to ${target}`, words, (name) => ({
      signature: `${target} *${name}(${target} *to, const ${source} *from)`,
      body: [...this.copying(to), "return to;"],
    }));
  }

  private copying(type: Compound): string[] {
    if (type.kind === "bytes")
      return ["to->length = from->length;", `${this.byteCopier()}(to->data, from->data, from->length);`];
    return fieldNames(type).map((name, k) => {
      const field = type.fields[k]!.type;
      return isCompound(field)
        ? this.copy(`to->${name}`, field, `from->${name}`)
        : `to->${name} = from->${name};`;
    });
  }

  private byteCopier(): string {
    return this.routine("copy bytes", "copy bytes", (name) => ({
      signature: `void ${name}(uint8_t *restrict to, const uint8_t *restrict from, size_t length)`,
      body: ["for (size_t k = 0; k < length; k++) to[k] = from[k];"],
    }));
  }

  /** C99 lets a union be read through another member than was written. */
  private readonly floatBits: FloatBits = (from, to, operand) => {
    const [source, target] = [scalarType(from), scalarType(to)];
    const name = this.routine(`${from} as ${to}`, `${from} as ${to}`, (name) => ({
      signature: `${target} ${name}(${source} value)`,
      body: [`const union { ${source} from; ${target} to; } same = {value};`, "return same.to;"],
    }));
    return `${name}(${operand})`;
  };
}

function addressOf(code: string): string {
  return /^\(\*.*\)$/.test(code) ? code.slice(2, -1) : `&${code}`;
}

export function passed({ parameters }: Hook, values: readonly string[]): string[] {
  return values.map((value, k) => (isCompound(parameters[k]!.type) ? addressOf(value) : value));
}

/** `(*item).field` as a programmer would write it. */
export function withArrows(code: string): string {
  return code.replace(/\(\*(\w+)\)\./g, "$1->").replace(/&\(\*(\w+)\)/g, "$1");
}
