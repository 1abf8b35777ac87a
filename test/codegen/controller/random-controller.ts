// A seeded controller that uses every construct. Many of its tests are constant, repeated or contradictory.
import { Interpreter } from "../../../src/machine/interpreter.js";
import { compare, literal, NO_PARTS, read } from "../../../src/machine/machine.js";
import { pick, seeded } from "../../../src/machine/random.js";
import { scalar } from "../../../src/machine/types.js";

const EVENTS = 24;
const STEPS = 300;
const BOUNDS = { u8: [0, 255], i8: [-128, 127], u16: [0, 300], i16: [-300, 300], u32: [0, 9], i32: [-9, 9] };

const enumeration = (name, members) => ({ kind: "enumeration", name, note: name, members });
const variable = (name, type, initial = 0) => ({ name, note: name, type, initial });
const number = (value) => literal(scalar("i32"), value);
const select = (condition, then, otherwise) => ({ kind: "select", condition, then, otherwise });
const arithmetic = (left, operator, right) => ({ kind: "arithmetic", operator, left, right });
const several = (count, make) => Array.from({ length: count }, (_, k) => make(k));

/** The names are keywords, macros, and the generated code's own. */
function partsOf() {
  const names = ["int", "hooks", "strayed", "wait", "next int", "state"];
  const numbers = Object.keys(BOUNDS).map((type, k) => variable(names[k], scalar(type), k));
  const size = variable("Size", enumeration("Size state", ["min", "max", "none"]), 1);
  const fields = ["new", "NULL"].map((name) => ({ name, type: scalar("u8") }));
  const rows = several(3, (row) => ({ note: `row ${row}`, values: [row, 2 - row] }));
  const table = (name) => ({ kind: "records", name, note: name, fields, rows });
  return {
    numbers,
    size,
    flag: variable("flag", scalar("bool")),
    tables: [table("events"), table("unused")],
  };
}

function expressionsOf({ numbers, size, flag, tables: [table] }, predicates, random) {
  const choose = (...makers) => pick(makers, random)();
  const member = () => literal(size.type, random(3));
  const divided = (operator) => arithmetic(read(numbers[2 * random(3)]), operator, number(3));
  const leaf = () =>
    choose(
      () => number(pick([-129, -128, -1, 0, 0, 1, 1, 2, 3, 127, 255, 256], random)),
      () => read(pick(numbers, random)),
      () => read(numbers[random(2)]),
      () =>
        choose(
          () => divided("/"),
          () => ({ kind: "field", table, row: divided("%"), field: pick(table.fields, random) }),
        ),
    );
  const term = (depth) =>
    depth === 0
      ? leaf()
      : choose(
          leaf,
          () => arithmetic(term(depth - 1), pick(["+", "-"], random), term(depth - 1)),
          () => arithmetic(select(condition(depth - 1), number(1), number(0)), "+", term(depth - 1)),
          () => arithmetic(term(depth - 1), "*", leaf()),
          () => select(condition(depth - 1), term(depth - 1), term(depth - 1)),
        );
  const atom = (depth) =>
    choose(
      () => compare(term(depth), pick(["==", "!=", "<", ">", "<=", ">="], random), term(depth)),
      () => compare(read(numbers[0]), pick(["==", "!="], random), number(random(3))),
      () => compare(read(size), pick(["==", "!="], random), member()),
      () =>
        predicates.length > 0 && random(2)
          ? { kind: "holds", predicate: pick(predicates, random) }
          : read(flag),
    );
  const condition = (depth) =>
    depth === 0
      ? atom(0)
      : choose(
          () => atom(depth - 1),
          () => ({ kind: "not", operand: condition(depth - 1) }),
          () => ({
            kind: pick(["all", "any"], random),
            operands: several(random(4), () => condition(depth - 1)),
          }),
          () => select(condition(depth - 1), condition(depth - 1), condition(depth - 1)),
        );

  const value = (target) => {
    if (target === flag) return condition(2);
    if (target === size)
      return select(
        condition(1),
        member(),
        choose(member, () => read(size)),
      );
    const [wanted, [low, high]] = [term(1), BOUNDS[target.type.scalar]];
    const operands = [compare(wanted, ">=", number(low)), compare(wanted, "<=", number(high))];
    return select({ kind: "all", operands }, wanted, read(target));
  };
  return { condition, value };
}

export function randomController(seed) {
  const random = seeded(seed);
  const parts = partsOf();
  const variables = [...parts.numbers, parts.size, parts.flag];
  const predicates = [];
  const { condition, value } = expressionsOf(parts, predicates, random);
  for (let k = 0; k < 8; k++) predicates.push({ name: "abs", note: "Shared.", holds: condition(2) });

  const causes = ["none", "no such event", "look ahead"];
  const request = {
    name: "offer",
    question: "allows",
    note: "",
    parameter: {
      name: "event",
      type: enumeration(
        "event",
        several(EVENTS, (k) => `e${k}`),
      ),
    },
    causes: enumeration("cause", causes),
    explanations: causes.map((cause) => `"${cause}" */ ??/`),
    cases: several(EVENTS, () => ({
      isNews: random(3) === 0,
      demands: several(random(4), (cause) => ({ holds: condition(3), cause, isForecast: cause === 2 })),
      assignments: variables.flatMap((variable) => (random(3) ? [] : { variable, value: value(variable) })),
    })),
  };
  const machine = {
    ...NO_PARTS,
    name: "State",
    summary: "a random controller",
    timeUnit: 1n,
    enumerations: [request.parameter.type, request.causes, parts.size.type],
    requests: [request],
    predicates,
    tables: parts.tables,
    variables,
    facts: [
      { name: "is marked", note: "A test.", holds: condition(2) },
      ...variables.map((shows) => ({ name: shows.name, note: shows.note, shows })),
    ],
  };

  const interpreter = new Interpreter(machine, undefined);
  const steps = several(STEPS, (step) => {
    const [value, isObserved] = [random(EVENTS), step > STEPS / 2 && random(2) === 0];
    const cause = interpreter.request(request, value, isObserved);
    return { kind: "request", note: `step ${step}`, request, value, isObserved, cause };
  });
  const scripts = [{ party: "the plant", steps }];
  return { machine, bench: { summary: "It tries random events.", scripts, clockPeriod: 2n, patience: 0n } };
}
