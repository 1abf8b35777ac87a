// The machines of a design that are shipped apart, under names that differ in every target.
import type { Design } from "../machine/bench.js";
import type { Hook, Machine, Port } from "../machine/machine.js";
import { cPrefix, spell } from "./identifiers.js";
import { outlineOf, type Outline } from "./outline.js";

export interface Member {
  /** Its name is the one to make identifiers from. The outline keeps the user's. */
  readonly machine: Machine;
  readonly outline: Outline;
}

/** Leaves room for a number in a C prefix. */
const LONGEST_NUMBERED = 26;

/** A single machine is a list of one. */
export function membersOf(design: Design): Member[] {
  const machines = design.members ?? [design.machine];
  const names = distinctNames(machines.map(({ name }) => name));
  return machines.map((machine, position) => {
    const name = names[position]!;
    return { machine: { ...machine, name }, outline: outlineOf({ ...design, machine }, name) };
  });
}

/** The one that a README shows how to run: if possible, one that both takes and gives. */
export function exampleOf<View>(members: readonly Member[], views: readonly View[]): View | undefined {
  const position = members.findIndex(
    ({ machine }) => machine.inputs.length > 0 && machine.outputs.length > 0,
  );
  return views[Math.max(position, 0)];
}

/** The stem of a file that all members share. It gives way to theirs. */
export function sharedStem(word: string, members: readonly Member[]): string {
  return cPrefix(distinctNames([...members.map(({ machine }) => machine.name), word]).at(-1)!);
}

/** A part's position in the design as a whole, by which the bench's scripts know it. */
export type Numbering = (part: Port | Hook) => number;

export function numberingOf({ inputs, outputs, hooks }: Machine): Numbering {
  const numbers = new Map<unknown, number>();
  for (const parts of [inputs, outputs, hooks])
    parts.forEach((part, position) => numbers.set(part, position));
  return (part) => numbers.get(part)!;
}

/** Of two names that some target would spell alike, the later gets a 2, the next a 3. */
function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  const spellings = (name: string): string[] => [
    cPrefix(name),
    spell(name, "pascal", "ascii"),
    spell(name, "pascal", "unicode"),
  ];
  return names.map((wanted) => {
    let name = wanted;
    for (let number = 2; spellings(name).some((spelling) => taken.has(spelling)); number++)
      name = `${cPrefix(wanted).slice(0, LONGEST_NUMBERED)} ${number}`;
    for (const spelling of spellings(name)) taken.add(spelling);
    return name;
  });
}
