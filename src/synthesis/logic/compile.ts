// Translates formulas into automata, from the atoms up (Hune and Sandholm, "Using Automata in Control Synthesis").
import type { Call, Chain, Formula, Predicate, Quantified, Rules, Term } from "../../rules/rules.js";
import { enforce, type Watch } from "../../text/limits.js";
import type { Alphabet } from "./alphabet.js";
import { comparison, constant, eventTest, membership, type Place } from "./atoms.js";
import { complement, type Automaton } from "./automaton.js";
import { alike, product } from "./product.js";
import { moveTracks } from "./renaming.js";
import { eliminate, intersect, merge, unite, type Union } from "./unions.js";

interface Scope {
  readonly places: ReadonlyMap<string, Place>;
  /** Tracks from this one on are free for quantifiers. */
  readonly freeTrack: number;
}

/** Owns the automata of predicates, which all the rules share. */
export class FormulaCompiler {
  private readonly events: ReadonlyMap<string, number>;
  private readonly predicates: ReadonlyMap<string, Predicate>;
  private readonly instances = new Map<string, Union>();

  constructor(
    rules: Pick<Rules, "events" | "predicates">,
    private readonly alphabet: Alphabet,
    private readonly watch: Watch,
  ) {
    this.events = new Map(rules.events.map(({ name }, event) => [name, event]));
    this.predicates = new Map(rules.predicates.map((predicate) => [predicate.name.text, predicate]));
  }

  /** Accepts the runs on which a formula without free variables is false. */
  violations(formula: Formula): Union {
    return this.union(formula, false, { places: new Map(), freeTrack: 0 });
  }

  private union(formula: Formula, truth: boolean, scope: Scope): Union {
    return intersect(this.factors(formula, truth, scope), this.watch);
  }

  /** Unions that all accept exactly when the formula's value is `truth`. Negation thus sinks to the atoms. */
  private factors(formula: Formula, truth: boolean, scope: Scope): Union[] {
    enforce(this.watch);

    switch (formula.kind) {
      case "call":
        return [this.call(formula, truth, scope)];
      case "comparison": {
        const [left, right] = [placeOf(formula.left, scope), placeOf(formula.right, scope)];
        return [signed(comparison(left, formula.relation, right, this.watch), truth)];
      }
      case "in": {
        const set = scope.places.get(formula.set.text)!.track;
        return [signed(membership(placeOf(formula.term, scope), set, this.watch), truth)];
      }
      case "not":
        return this.factors(formula.operand, !truth, scope);
      case "and":
      case "or":
      case "implies":
        return this.junction(formula, truth, scope);
      case "iff": {
        const operands = formula.operands.map((operand) =>
          merge(this.union(operand, true, scope), this.watch),
        );
        const equivalence = operands.reduce((left, right) => product(left, right, alike, this.watch));
        return [signed(equivalence, truth)];
      }
      case "forall":
      case "exists":
        return this.quantified(formula, truth, scope);
    }
  }

  /** `a implies b implies c` is `not a or not b or c`. */
  private junction({ kind, operands }: Chain, truth: boolean, scope: Scope): Union[] {
    const truthOf = (index: number): boolean =>
      kind === "implies" && index < operands.length - 1 ? !truth : truth;

    const needsAll = (kind === "and") === truth;
    if (operands.length === 0) return [[constant(needsAll, this.watch)]];
    if (needsAll) return operands.flatMap((operand, index) => this.factors(operand, truthOf(index), scope));

    const members = operands.flatMap((operand, index) => this.union(operand, truthOf(index), scope));
    return [unite(members, this.watch)];
  }

  /** A witness makes `exists` true and `forall` false. */
  private quantified({ kind, variables, body }: Quantified, truth: boolean, outer: Scope): Union[] {
    const tracks = variables.map((_, index) => outer.freeTrack + index);
    const places = new Map(outer.places);
    variables.forEach(({ text }, index) => places.set(text, { track: tracks[index]!, offset: 0 }));
    const scope = { places, freeTrack: outer.freeTrack + variables.length };

    const sets = new Set(tracks.filter((_, index) => variables[index]!.isSet));
    const witnessed = kind === "exists";
    const witnesses = eliminate(tracks, sets, this.factors(body, witnessed, scope), this.watch);
    if (truth === witnessed) return witnesses;
    return intersect(witnesses, this.watch).map((member) => [complement(member)]);
  }

  private call({ name, terms }: Call, truth: boolean, scope: Scope): Union {
    const places = terms.map((term) => placeOf(term, scope));
    const event = this.events.get(name.text);
    if (event !== undefined) return signed(eventTest(event, places[0]!, this.alphabet, this.watch), truth);

    const tracks = [...new Set(places.map(({ track }) => track))].sort((a, b) => a - b);
    const shape = places.map(({ track, offset }) => ({ track: tracks.indexOf(track), offset }));
    const instance = this.instance(this.predicates.get(name.text)!, shape, truth);
    return instance.map((member) => moveTracks(member, tracks, this.watch));
  }

  /**
   * Calls share an instance when their variables are in the same order and have the same offsets. An offset has to
   * go into the body, because a place past the end of the run has no letter on which to mark it.
   */
  private instance({ name, parameters, body }: Predicate, shape: readonly Place[], truth: boolean): Union {
    const call = `${name.text}(${shape.map(({ track, offset }) => `${track}+${offset}`).join()})`;
    const known = this.instances.get(`${call}=${truth}`);
    if (known !== undefined) return known;

    const opposite = this.instances.get(`${call}=${!truth}`);
    if (opposite?.length === 1) return signed(opposite[0]!, false);

    const places = new Map(parameters.map(({ text }, index) => [text, shape[index]!]));
    const instance = this.union(body, truth, { places, freeTrack: parameters.length });
    this.instances.set(`${call}=${truth}`, instance);
    return instance;
  }
}

function placeOf({ variable, offset }: Term, scope: Scope): Place {
  const place = scope.places.get(variable.text)!;
  return { track: place.track, offset: place.offset + offset };
}

function signed(automaton: Automaton, truth: boolean): Union {
  return [truth ? automaton : complement(automaton)];
}
