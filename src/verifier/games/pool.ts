// Keeps one copy of equal things. Many discrete states differ only in variables, and have the same zones and steps.
import { includes, type Convex } from "../../zones/federation.js";
import type { Union } from "../../zones/unions.js";
import type { Stay } from "../behaviour.js";
import type { Action } from "./position.js";

export const NONE: readonly never[] = [];

/** Zones are remembered by their hash alone, and the later of two displaces the earlier, so this stays small. */
const ZONE_SLOTS = 4096;

export class Pool {
  private readonly zones = new Array<Union | undefined>(ZONE_SLOTS);
  private readonly stays = new Map<string, Stay>();
  private readonly actions = new Map<string, Action>();

  /** Only unions of at most one zone are shared. */
  union(union: Union): Union {
    if (union.length !== 1) return union.length === 0 ? NONE : union;

    const zone = union[0]!;
    let hash = 0;
    for (const bound of zone.bounds) hash = Math.imul(hash ^ bound, 0x9e3779b1) >>> 1;
    const slot = (hash >>> 16) % ZONE_SLOTS;
    const known = this.zones[slot];
    return known && includes(known[0]!, zone) && includes(zone, known[0]!)
      ? known
      : (this.zones[slot] = [zone]);
  }

  stay(stay: Stay): Stay {
    return shared(this.stays, `${stay.delays}${keyOf(stay.invariant)}`, stay);
  }

  action(action: Action): Action {
    let key = keyOf(action.needs);
    for (const { process, edge } of action.moves) key += `|${process} ${edge}`;
    for (const [clock, { source, value }] of action.settings) key += `=${clock} ${source} ${value}`;
    return shared(this.actions, key, action);
  }
}

function keyOf(convex: Convex): string {
  return convex.reduce((key, { left, right, bound }) => `${key},${left} ${right} ${bound}`, "");
}

function shared<Item>(items: Map<string, Item>, key: string, item: Item): Item {
  const known = items.get(key);
  if (known === undefined) items.set(key, item);
  return known ?? item;
}
