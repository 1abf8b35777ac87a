// From the formulas of a program to the automata that MONA would build for them.
import type { Located, Program } from "../../rules/formats/mona/program.js";
import { fail } from "../../text/diagnostics.js";
import type { Watch } from "../../text/limits.js";
import type { Span } from "../../text/source.js";
import { DONT_CARE, restrict, statusOf, type Automaton } from "../logic/automaton.js";
import { minimise } from "../logic/minimise.js";
import { both, product } from "../logic/product.js";
import { project, rightQuotient } from "../logic/projection.js";
import { firstOf, MILLISECONDS } from "../rivalry.js";
import { atomAutomaton } from "./atoms.js";
import { Construction } from "./construction.js";
import { Graph, keyOf, postOrder, type Use } from "./graph.js";
import { Planner } from "./planning.js";
import { Reducer } from "./reduction.js";
import { Translation } from "./translation.js";

const TERMS = { meter: MILLISECONDS, start: 150, share: 1 / 8 };

/** In its automata, the track of a free variable is its place among the declarations. */
export class MonaCompiler {
  private readonly reducer: Reducer;
  private readonly translation: Translation;
  private readonly narrowing: Planner;
  private readonly plain: Planner;

  constructor(
    private readonly program: Program,
    private readonly watch: Watch,
  ) {
    this.reducer = new Reducer(new Graph(watch));
    this.translation = new Translation(program, this.reducer);
    this.narrowing = new Planner(this.reducer.graph, true);
    this.plain = new Planner(this.reducer.graph, false);
  }

  translate({ formula, span }: Located): Use {
    return withinDepth(span, () => this.translation.formula(formula));
  }

  /** All formulas together. It is undefined where an assertion, or the restriction of a free variable, fails. */
  main(): Use {
    const { program, reducer, translation } = this;
    const formulas = program.formulas.map((formula) => this.translate(formula));
    const assertions = program.assertions.map((assertion) => this.translate(assertion));
    const restrictions = program.globals.map(({ name }, variable) =>
      withinDepth(name.span, () => translation.restricted(variable)),
    );
    const assumed =
      assertions.length === 0 ? [] : [reducer.graph.apply("restrict", [reducer.and(assertions)])];
    return reducer.and([...formulas, ...assumed, ...restrictions]);
  }

  /** A quantifier that is moved inward mostly saves work, but may leave the very conjunct that kept its subsets few. */
  automatonOf(formula: Use): Automaton {
    const narrow = this.narrowing.rewritten(formula);
    const built = (root: Use, watch: Watch): Automaton => new Construction(root, watch).automaton();
    const asWritten = (watch: Watch): Automaton | undefined => {
      const wide = this.plain.rewritten(formula);
      return keyOf(wide) === keyOf(narrow) ? undefined : built(wide, watch);
    };
    return this.finished(
      firstOf((watch) => built(narrow, watch), asWritten, TERMS, this.watch),
      formula,
    );
  }

  private finished(automaton: Automaton, formula: Use): Automaton {
    const { watch } = this;
    const { extent, globals } = this.program;
    if (extent === undefined)
      return formula.node.padded ? this.withMonasStart(automaton, formula) : automaton;

    const tracks = [globals.indexOf(extent)];
    const fit = atomAutomaton(
      { relation: extent.order === 2 ? "allpos" : "lastpos", amount: 0, tracks },
      watch,
    );
    return project(product(automaton, restrict(fit), both, watch), tracks, watch);
  }

  /**
   * The empty word means nothing, but its status can make one state more or less, and planning may have changed it.
   * An atom leaves it undefined, and a quantifier gives it that of the words of zeros.
   */
  private withMonasStart(automaton: Automaton, formula: Use): Automaton {
    const { watch } = this;
    const undefinedAtStart = postOrder(formula.node, ({ kind }) => kind === "exists").some(
      ({ kind }) => kind === "atom",
    );
    if (undefinedAtStart === (statusOf(automaton, 0) === DONT_CARE)) return automaton;
    if (!undefinedAtStart) return minimise(rightQuotient(automaton, [], watch), watch);
    return product(automaton, atomAutomaton({ relation: "true", amount: 0, tracks: [] }, watch), both, watch);
  }
}

/** Calls, restrictions, terms and substitutions nest in each other, so only the stack itself knows when it is full. */
function withinDepth(span: Span, translate: () => Use): Use {
  try {
    return translate();
  } catch (error) {
    if (error instanceof RangeError && error.message.includes("call stack"))
      fail(span, "this is nested too deeply, once its predicates are written out");
    throw error;
  }
}
