// Makes processes of templates, through any partial instantiations, by binding their parameters.
import type { Span, Word } from "../../text/source.js";
import type { Parameter, Template, Term } from "../language/syntax.js";
import type { Process } from "../model.js";
import { automatonOf, combinations } from "./automaton.js";
import { referent, requireArguments, type Referent } from "./calls.js";
import { constantsOf } from "./constants.js";
import { meaningOf, type Context } from "./context.js";
import { contentsOf } from "./copying.js";
import { allocate, declare, declareName, parameterType, tableOf, type Owner } from "./declarations.js";
import { mismatch, type Meaning, type ProcessMeaning, type TemplateMeaning } from "./meaning.js";
import { mayChange } from "./mutation.js";
import { refuse } from "./problems.js";
import type { Scope } from "./scope.js";
import { countOf, holdsData, sizeOf, type IntegerType, type QualifiedType } from "./types.js";

const MOST_PROCESSES = 10_000;

/** Gives a parameter of a known type what it refers to, or its values. */
type Argument = (
  parameter: Parameter,
  type: QualifiedType,
) => Referent | { readonly values: readonly number[]; readonly span: Span };

function templateNamed(name: Word, context: Context): TemplateMeaning {
  const meaning = context.scope.find(name);
  return meaning.kind === "template" ? meaning : mismatch(name.span, meaning, "a template");
}

/** Adds the processes of one name in the `system` line, and gives what that name means in a query. */
export function addProcesses(name: Word, processes: Process[], global: Owner): Meaning {
  const template = templateNamed(name, global);
  const domains = template.syntax.parameters.map((parameter) =>
    freeDomain(parameter, name, { ...global, scope: template.scope }),
  );
  if (processes.length + domains.reduce((product, domain) => product * countOf(domain), 1) > MOST_PROCESSES)
    refuse(name.span, `a model has at most ${MOST_PROCESSES.toLocaleString("en")} processes`);
  if (domains.length === 0) return addProcess(name.text, template, [], processes, global);

  const { failures } = global.ledger;
  const members = new Map<string, ProcessMeaning>();
  for (const values of combinations(domains)) {
    const given = values.map((value): Argument => () => ({ values: [value], span: name.span }));
    members.set(
      values.join(),
      addProcess(`${name.text}(${values.join()})`, template, given, processes, global),
    );
    if (global.ledger.failures > failures) break;
  }
  return { kind: "family", members };
}

function freeDomain(parameter: Parameter, { text, span }: Word, context: Context): IntegerType {
  const { type } = parameterType(parameter, context);
  if (parameter.byReference || type.kind !== "integer" || type.sort === "int")
    refuse(
      span,
      `the parameter '${parameter.name.text}' of '${text}' has no argument`,
      `only a bounded integer or a scalar may be left free; write ${text}1 = ${text}(...); and list ${text}1 here`,
    );
  return type;
}

function addProcess(
  name: string,
  first: TemplateMeaning,
  free: readonly Argument[],
  processes: Process[],
  global: Owner,
): ProcessMeaning {
  const { syntax, owner } = instantiated(name, first, free, global, (next, scope) =>
    templateNamed(next, { ...global, scope }),
  );
  for (const declaration of syntax.declarations) declare(declaration, owner);
  const process = automatonOf(name, syntax, owner);
  const locations = new Map(process.locations.map((location, index) => [location.name, index]));
  return { kind: "process", name, index: processes.push(process) - 1, scope: owner.scope, locations };
}

/** The template at the end of a chain of instantiations, with its parameters bound. */
export function instantiated(
  name: string,
  first: TemplateMeaning,
  free: readonly Argument[],
  global: Owner,
  find: (name: Word, scope: Scope) => TemplateMeaning,
): { syntax: Template; owner: Owner } {
  let [{ syntax, scope }, given] = [first, free];
  for (;;) {
    const owner: Owner = { ...global, scope: scope.inner(), prefix: `${name}.` };
    owner.ledger.spend(1, syntax.name.span);
    for (const [i, parameter] of syntax.parameters.entries())
      declareName(parameter.name, owner, () =>
        bound(
          parameter,
          given[i]!,
          syntax.kind === "template" && mayChange(parameter.name.text, syntax, scope),
          owner,
        ),
      );

    if (syntax.kind === "template") return { syntax, owner };

    const next = find(syntax.template, scope);
    requireArguments(
      syntax.template.text,
      next.syntax.parameters.length,
      syntax.arguments,
      syntax.template.span,
    );
    given = syntax.arguments.map((term) => argumentOf(term, owner));
    ({ syntax, scope } = next);
  }
}

/** A value parameter that changes is a variable of the process itself. */
function bound(parameter: Parameter, argument: Argument, changes: boolean, owner: Owner): Referent {
  const declared = parameterType(parameter, owner);
  const given = argument(parameter, declared);
  if ("kind" in given) return given;

  const name = { text: parameter.name.text, span: given.span };
  return changes && !declared.constant
    ? allocate(name, declared, given.values, owner)
    : tableOf(name, declared.type, given.values);
}

function argumentOf(term: Term, context: Context): Argument {
  const { span } = term;
  return (parameter, formal) => {
    const meaning = meaningOf(term, context);
    const byReference = parameter.byReference || isOldReference(parameter, formal, meaning, context);
    const reference = byReference ? referent(meaning, formal, span) : undefined;
    if (reference === undefined)
      return {
        values: constantsOf(
          (inner) => contentsOf(meaningOf(term, inner), formal.type, span, inner),
          span,
          context,
        ),
        span,
      };
    if (reference.kind === "mixed") return reference;

    const { slot, before } = reference;
    if (before.length > 0)
      refuse(span, "a template's reference parameter must be given a variable by its name");
    if (typeof slot === "number") return reference;
    return {
      ...reference,
      slot: slot.first + constantsOf(() => [slot.offset], span, context)[0]!,
    };
  };
}

/** Version 3 has no `&`. Later versions allow no variable as a value, so one that is given can only be meant so. */
function isOldReference(
  { name }: Parameter,
  formal: QualifiedType,
  given: Meaning,
  { ledger }: Context,
): boolean {
  if (!holdsData(formal.type)) return true;
  if (formal.constant || given.kind !== "reference" || given.constant || sizeOf(given.type) === 0)
    return false;

  ledger.warn(
    name.span,
    `'${name.text}' is given a variable, so it is a reference, as in version 3`,
    `later versions write &${name.text}`,
  );
  return true;
}
