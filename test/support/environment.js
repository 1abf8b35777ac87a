// Jest's Node environment, with the language's own globals at their usual speed.
//
// In Jest's sandbox each use of a global goes through an interceptor and a proxy, which makes a loop that calls
// `Math.imul` many times slower. A constant in the sandbox's outermost scope is found first, and can be inlined.
import { TestEnvironment } from "jest-environment-node";
import { runInContext } from "node:vm";

const TYPED = ["Int", "Uint"].flatMap((kind) => [8, 16, 32].map((bits) => `${kind}${bits}Array`));
const NAMES = [
  ...["Array", "BigInt", "Boolean", "JSON", "Map", "Math", "Number", "Object", "Set", "String", "Symbol"],
  ...["Float64Array", ...TYPED],
];

export default class extends TestEnvironment {
  constructor(config, context) {
    super(config, context);
    runInContext(`const { ${NAMES.join(", ")} } = globalThis;`, this.context);
  }
}
