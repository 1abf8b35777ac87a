// A discrete state of a timed game, and TIGA's rules for who wins there, given who wins after each step.
import { boundOf, constantOf, isStrict } from "../../zones/bounds.js";
import type { Dbm } from "../../zones/dbm.js";
import { copyOf, narrowed, type Convex } from "../../zones/federation.js";
import { expires } from "../../zones/past.js";
import { unset, type Settings } from "../../zones/settings.js";
import {
  difference,
  intersection,
  maximal,
  merged,
  pastAvoiding,
  pastOfZone,
  type Union,
} from "../../zones/unions.js";
import type { Stay, Step } from "../behaviour.js";

/** The player who has to bring a play to an end. The other wins every play that goes on, or gets stuck. */
export type Attacker = "controller" | "environment";

export interface Position {
  /** In the solver's table of states. */
  readonly number: number;
  /** Known from the first zone on. */
  place: Place | undefined;
  /** The zones that were reached. Each holds all that a delay leads to. */
  zones: Union;
  /** From where the attacker is known to win. It only grows, and in the end it is exact within the zones. */
  conquered: Union;
  predecessors: Position[];
}

export interface Place {
  readonly stay: Stay;
  /** One zone around those that were explored. The rules are applied to it, which cuts sets into fewer pieces. */
  hull: Dbm | undefined;
  /** Where the controller has won. */
  readonly goal: Union;
  /** Where it has lost. */
  readonly failure: Union;
  /** The steps whose guard no zone has met. Their updates may be invalid, so they have not been run. */
  untried: readonly Step[];
  options: readonly Option[];
}

export interface Option {
  readonly action: Action;
  readonly target: Position;
}

export interface Action {
  readonly moves: Step["moves"];
  readonly controllable: boolean;
  readonly settings: Settings;
  /** The guard, and what the target's invariant asks before the step. */
  readonly needs: Convex;
}

/** A step of the defender, within the hull. */
interface Defence {
  readonly enabled: Dbm;
  /** Where it leads into what is conquered. */
  readonly futile: Union;
}

/** False if the attacker can win nothing there yet. */
export function isContested({ goal, failure, options }: Place): boolean {
  return goal.length + failure.length > 0 || options.some(({ target }) => target.conquered.length > 0);
}

/** From where in the hull the attacker wins, by what is conquered in the targets so far. */
export function conquestIn(place: Place, hull: Dbm, attacker: Attacker): Union {
  const { stay, options, untried } = place;
  const isControlling = attacker === "controller";
  const ended = intersection([hull], isControlling ? place.goal : place.failure);
  const safe = intersection([hull], isControlling ? place.failure : place.goal);
  const attacks: Dbm[] = [];
  const gains: Union[] = [];
  const defences: Defence[] = [];
  for (const { action, target } of options) {
    const { controllable, needs, settings } = action;
    const enabled = narrowed(hull, needs);
    if (enabled === undefined) continue;

    const before = intersection(
      [enabled],
      target.conquered.map(copyOf).filter((zone) => unset(zone, settings)),
    );
    if (controllable === isControlling) {
      attacks.push(enabled);
      gains.push(before);
    } else defences.push({ enabled, futile: maximal(before) });
  }

  const trapped = forced(stay, hull, isControlling ? [] : attacks, defences, safe);
  const sought = difference([...gains.flat(), ...trapped], safe);
  let won: Union;
  if (stay.delays) {
    const escapes = defences.flatMap(({ enabled, futile }) => difference([enabled], [...ended, ...futile]));
    const avoided = merged([...safe, ...escapes]);
    won = merged([...ended, ...sought]).flatMap((target) =>
      pastAvoiding(hull, target, isControlling ? avoided : difference(avoided, [target])),
    );
  } else won = isControlling ? defences.reduce(despite, sought) : sought;

  const guards = untried.flatMap(({ guard }) => narrowed(hull, guard) ?? []);
  return merged([...ended, ...difference(won, stay.delays ? guards.map(pastOfZone) : guards)]);
}

/** The part of the union in which the step is no way out. */
function despite(union: Union, { enabled, futile }: Defence): Union {
  return maximal([...difference(union, [enabled]), ...intersection(union, futile)]);
}

/**
 * Where time runs out, the defender has to move, and all its moves lose. It is `excused` where it may leave the move to
 * the attacker, which only the controller may.
 */
function forced(stay: Stay, hull: Dbm, excused: Union, defences: readonly Defence[], safe: Union): Union {
  const trappedIn = (end: Dbm): Union => {
    const open = difference([end], excused);
    const obliged = intersection(open, maximal(defences.map(({ enabled }) => enabled)));
    return defences.reduce(despite, maximal(obliged));
  };
  if (!stay.delays) return trappedIn(hull);

  return stay.invariant.flatMap((limit) => {
    const { left, bound } = limit;
    const last = boundOf(Number(isStrict(bound)) - constantOf(bound), isStrict(bound));
    const end = expires(limit, stay.stopped) && narrowed(hull, [{ left: 0, right: left, bound: last }]);
    if (!end) return [];
    if (!isStrict(bound)) return trappedIn(end);

    // A strict bound has no last instant, so the trap has to hold all the way up to it.
    return difference([end], [...safe, ...difference([end], trappedIn(end))].map(pastOfZone));
  });
}
