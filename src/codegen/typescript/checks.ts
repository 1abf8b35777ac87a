// The methods by which values from the user's code enter a generated class. None outside its type gets past them.
import type { MethodDeclarationStructure, OptionalKind } from "ts-morph";
import type { Hook, Machine } from "../../machine/machine.js";
import { zeroOf } from "../../machine/types.js";
import { isOptionalData } from "../outline.js";
import { parametersOf } from "./declarations.js";
import { isFor, type TypeScriptDialect } from "./dialect.js";
import { docs } from "./source-file.js";
import { checksOf, copyOf, dataOf } from "./values.js";

type Method = OptionalKind<MethodDeclarationStructure>;

export function isChecked({ inputs }: Machine): boolean {
  return inputs.some(({ carries }) => carries);
}

export function checkMethod({ inputs }: Machine, ts: TypeScriptDialect): Method {
  const cases = inputs.flatMap((port) => {
    if (port.carries === undefined) return [];
    const checks = checksOf(port.carries, "message.value", `'${port.signal}'`, ts.routine);
    return [`if (${isFor(port)}) {`, ...checks.map((check) => `  ${check}`), "}"];
  });
  return {
    name: "check",
    isStatic: true,
    docs: docs("Throws a RangeError if the message's value is outside its type. So does 'offer'."),
    parameters: [{ name: "message", type: ts.exported("Input") }],
    returnType: "void",
    statements: cases.join("\n"),
  };
}

export function askingMethods({ hooks }: Machine, ts: TypeScriptDialect): Method[] {
  return hooks.flatMap((hook) => {
    if (hook.answer === undefined) return [];
    return {
      name: ts.method("ask", hook),
      parameters: parametersOf(hook, ts),
      returnType: ts.type(hook.answer.type),
      statements: asking(hook, hook.answer, ts),
    };
  });
}

function asking(
  hook: Hook,
  { type, fallback }: NonNullable<Hook["answer"]>,
  ts: TypeScriptDialect,
): string[] {
  const names = ts.parameters(hook);
  const asked = `this.hooks.${ts.hook(hook)}`;
  const call = `${asked}(${names.join(", ")})`;
  const zero = isOptionalData(hook) ? ts.literal(type, zeroOf(type)) : undefined;
  const usual = fallback === undefined ? zero : names[fallback];
  const answer = usual === undefined ? call : `${asked} ? ${call} : ${usual}`;

  const data = dataOf(type);
  if (data === undefined) return [`return ${answer};`];
  return [
    `const answer = ${answer};`,
    ...checksOf(data, "answer", `the answer of '${ts.hook(hook)}'`, ts.routine),
    `return ${copyOf(data, "answer")};`,
  ];
}
