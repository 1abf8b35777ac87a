// A component becomes two C functions: one that takes an offered message, and one that makes its own moves.
import { areIndependent, callsHook, isTaking, ownMoves } from "../../machine/independence.js";
import {
  transitionsOf,
  type Component,
  type Machine,
  type Move,
  type State,
  type Transition,
} from "../../machine/machine.js";
import { smallestUnsigned } from "../../machine/types.js";
import { scalarType } from "../c-family.js";
import type { Outline } from "../outline.js";
import { haltTest, printTransition, stateBody, stateSwitch, type Sequel } from "../statements.js";
import type { CDialect } from "./dialect.js";

const MARGIN = "  ";
const TAKING: Sequel = {
  moved: (move) => (isTaking(move) ? "return true;" : "return false;"),
  stuck: "return false;",
};

export function movesView(machine: Machine, { timed, clocked }: Outline, c: CDialect): object {
  // Time, edges and halting are looked at once for each round, so with them every component makes one move at a time.
  const halting = haltTest(machine, c, MARGIN);
  const runsOn = !timed && !clocked && halting === "" && areIndependent(machine);
  const courses = machine.components.map((component) => new Course(component, runsOn));
  const rounds = courses.some((course) => course.needsRounds);

  const components = courses.map((course) => {
    const { component } = course;
    const states = component.states.map((state) => c.state(component, state));
    return {
      name: c.slot(component),
      type: scalarType(smallestUnsigned(states.length)),
      states,
      start: states[0],
      taking: transitionsOf(component).some(isTaking) && {
        name: c.routine("offer to", component),
        note: `${component.note} Returns whether it takes the message.`,
        body: halting + takingBody(component, c),
      },
      advancing: course.states.length > 0 && {
        name: c.routine("advance", component),
        note: `${component.note} Makes the moves that need no message.`,
        body: halting + course.body(rounds, c),
      },
    };
  });

  const takers = components.flatMap(({ taking }) => (taking ? `${taking.name}(self, message)` : []));
  return {
    components,
    rounds,
    takers: takers.join(takers.length > 2 ? " ||\n      " : " || "),
    movers: components.flatMap(({ advancing }) => (advancing ? advancing.name : [])),
    takingCalls:
      timed ||
      machine.components.some(({ states }) => states.some((state) => upToLastTaking(state).some(callsHook))),
  };
}

function takingBody(component: Component, c: CDialect): string {
  const cases = new Map<State, string[]>();
  for (const state of component.states) {
    const transitions = upToLastTaking(state);
    if (transitions.length === 0) continue;

    const { name, note } = state;
    cases.set(state, stateBody({ kind: "wait", name, note, transitions }, component, c, TAKING));
  }
  return stateSwitch(component, cases, "return false;", c, MARGIN);
}

/** The first enabled transition is the one to be made, so an own move that comes before a taking one has to be tried too. */
function upToLastTaking(state: State): readonly Transition[] {
  return state.kind === "wait"
    ? state.transitions.slice(0, state.transitions.findLastIndex(isTaking) + 1)
    : [];
}

/** The own moves of a component. One that `runsOn` falls through from state to state, and never enables another. */
class Course {
  /** Those with own moves. */
  readonly states: readonly State[];

  private readonly fallingThrough = new Set<State>();

  constructor(
    readonly component: Component,
    private readonly runsOn: boolean,
  ) {
    this.states = component.states.filter((state) => ownMoves(state).length > 0);
    this.states.forEach((state, position) => {
      const only = onlyOwnTransition(state);
      if (runsOn && only && component.states[only.target] === this.states[position + 1])
        this.fallingThrough.add(state);
    });
  }

  /** One call may leave something to do. */
  get needsRounds(): boolean {
    return this.states.some(
      (state) => !this.fallingThrough.has(state) && ownMoves(state).some((move) => this.leavesMore(move)),
    );
  }

  /** Where there are `rounds`, the function returns whether it calls for another. */
  body(rounds: boolean, c: CDialect): string {
    const sequel: Sequel = rounds
      ? { moved: (move) => `return ${this.leavesMore(move)};`, stuck: "return false;" }
      : { moved: () => "return;", stuck: "return;" };
    const cases = new Map(this.states.map((state) => [state, this.caseOf(state, sequel, c)]));
    return stateSwitch(this.component, cases, sequel.stuck, c, MARGIN);
  }

  private caseOf(state: State, sequel: Sequel, c: CDialect): string[] {
    const only = onlyOwnTransition(state);
    if (only === undefined) {
      const own = state.kind === "wait" ? { ...state, transitions: ownMoves(state) } : state;
      return stateBody(own, this.component, c, sequel);
    }

    const { condition, effect } = printTransition(only, this.component, c);
    const refusal = only.guard || only.edge ? `!(${condition})` : `!${condition}`;
    return [
      ...(condition === "" ? [] : [`if (${refusal}) ${sequel.stuck}`]),
      ...effect,
      this.fallingThrough.has(state) ? "// fall through" : sequel.moved(only),
    ];
  }

  private leavesMore({ target }: Move): boolean {
    return !this.runsOn || ownMoves(this.component.states[target]!).length > 0;
  }
}

function onlyOwnTransition(state: State): Transition | undefined {
  const own = ownMoves(state);
  return state.kind === "wait" && own.length === 1 ? own[0] : undefined;
}
