// The grammar of templates: their parameters, locations and edges.
import { joinSpans, type Word } from "../../text/source.js";
import { group } from "./precedence.js";
import { StatementGrammar } from "./statement-grammar.js";
import type {
  Binder,
  EdgeSyntax,
  LocalDeclaration,
  LocationSyntax,
  Parameter,
  Template,
  Term,
  TypeSyntax,
} from "./syntax.js";
import * as token from "./tokens.js";

export abstract class TemplateGrammar extends StatementGrammar {
  protected readonly template = this.RULE("template", (): Template => {
    this.CONSUME(token.Process);
    const name = this.SUBRULE(this.name);
    const parameters = this.OPTION(() => this.SUBRULE(this.templateParameters)) ?? [];
    this.CONSUME(token.OpenBrace);
    const declarations = this.SUBRULE(this.locals);
    const locations = this.SUBRULE(this.locations);
    const branchpoints =
      this.OPTION2({
        GATE: () => this.seesWord("branchpoint"),
        DEF: () => this.SUBRULE(this.branchpoints),
      }) ?? [];
    const marks = this.SUBRULE(this.marks);
    this.CONSUME(token.Init);
    const initial = this.SUBRULE2(this.name);
    this.CONSUME(token.Semicolon);
    const edges = this.OPTION3(() => this.SUBRULE(this.edges)) ?? [];
    this.CONSUME(token.CloseBrace);
    return {
      kind: "template",
      name,
      parameters,
      declarations,
      locations,
      branchpoints,
      marks,
      initial,
      edges,
    };
  });

  protected readonly templateParameters = this.RULE("templateParameters", (): Parameter[] => {
    this.CONSUME(token.Open);
    const parameters = this.OPTION(() => this.SUBRULE(this.parameterList)) ?? [];
    this.CONSUME(token.Close);
    return parameters;
  });

  /** Version 3 writes `clock x, y; const id`, and passes all but constants by reference. */
  protected readonly parameterList = this.RULE("parameterList", (): Parameter[] => {
    const parameters: Parameter[] = [];
    let isOld = false;
    const old = (type: TypeSyntax, index: number): Parameter => {
      isOld = true;
      return { ...this.subrule(index, this.declarator), type, byReference: false };
    };
    const next = (index: number): Parameter =>
      this.or<Parameter>(index, {
        ERR_MSG: "a parameter",
        DEF: [
          {
            GATE: () => this.LA(1).image === "const" && this.seesBareName(2),
            ALT: () => old(this.subrule(index, this.oldConst), 2 * index),
          },
          {
            GATE: () => this.LA(0).tokenType === token.Comma && this.seesBareName(1),
            ALT: () => old(parameters.at(-1)?.type as TypeSyntax, 2 * index + 1),
          },
          { ALT: () => this.subrule(index, this.parameter) },
        ],
      });

    parameters.push(next(0));
    this.MANY(() => {
      const sign = this.OR2([
        { ALT: () => this.CONSUME(token.Comma) },
        { ALT: () => this.CONSUME(token.Semicolon) },
      ]);
      isOld ||= sign.tokenType === token.Semicolon;
      parameters.push(next(1));
    });
    return this.ACTION(() =>
      parameters.map((parameter) =>
        isOld && parameter.type.prefixes[0]?.text !== "const"
          ? { ...parameter, byReference: true }
          : parameter,
      ),
    );
  });

  /** Whether a name that is not a parameter's type lies this far ahead. */
  private seesBareName(ahead: number): boolean {
    const [first, second] = [this.LA(ahead).tokenType, this.LA(ahead + 1).tokenType];
    return first === token.Name && ![token.Name, token.Ampersand, token.BuiltIn].includes(second);
  }

  protected readonly locals = this.RULE("locals", (): LocalDeclaration[] => {
    const declarations: LocalDeclaration[] = [];
    this.MANY(() => {
      const declaration = this.recovering(() => this.SUBRULE(this.localDeclaration));
      if (declaration !== undefined) declarations.push(declaration);
    });
    return declarations;
  });

  private readonly branchpoints = this.RULE("branchpoints", (): Word[] => {
    const names: Word[] = [];
    this.CONSUME(token.Name);
    this.AT_LEAST_ONE_SEP({ SEP: token.Comma, DEF: () => names.push(this.SUBRULE(this.name)) });
    return this.ended(names, 0);
  });

  private readonly locations = this.RULE("locations", (): LocationSyntax[] => {
    const locations: LocationSyntax[] = [];
    this.CONSUME(token.State);
    this.AT_LEAST_ONE_SEP({
      SEP: token.Comma,
      DEF: () => {
        const name = this.SUBRULE(this.name);
        locations.push({
          name,
          invariant: this.OPTION(() => this.recovering(() => this.SUBRULE(this.invariant))),
        });
      },
    });
    this.CONSUME(token.Semicolon);
    return locations;
  });

  private readonly invariant = this.RULE("invariant", (): Term | undefined => {
    this.CONSUME(token.OpenBrace);
    const invariant = this.OPTION(() => this.SUBRULE(this.conjunction));
    // The rate of an exponential delay, like the weight of an edge, matters only to statistics.
    this.OPTION2(() => {
      this.CONSUME(token.Semicolon);
      this.SUBRULE(this.term);
      this.OPTION3(() => this.CONSUME(token.Colon) && this.SUBRULE2(this.term));
    });
    this.CONSUME(token.CloseBrace);
    return invariant;
  });

  /** Older models join the parts of a guard or an invariant with commas. */
  protected readonly conjunction = this.RULE("conjunction", (): Term => {
    const terms = this.SUBRULE(this.terms);
    return this.ACTION(() =>
      group(
        terms,
        terms.slice(1).map(() => "&&"),
      ),
    );
  });

  private readonly marks = this.RULE("marks", (): Template["marks"] => {
    const marks: Template["marks"][number][] = [];
    this.MANY(() => {
      const urgency = this.OR<"committed" | "urgent">([
        { ALT: () => this.CONSUME(token.Commit) && "committed" },
        { ALT: () => this.CONSUME(token.Urgent) && "urgent" },
      ]);
      this.AT_LEAST_ONE_SEP({
        SEP: token.Comma,
        DEF: () => marks.push({ location: this.SUBRULE(this.name), urgency }),
      });
      this.CONSUME(token.Semicolon);
    });
    return marks;
  });

  private readonly edges = this.RULE("edges", (): EdgeSyntax[] => {
    const edges: EdgeSyntax[] = [];
    this.CONSUME(token.Trans);
    let source = this.SUBRULE(this.name);
    const add = (edge: EdgeSyntax | undefined): unknown => edge && edges.push(edge);
    add(this.recovering(() => this.SUBRULE(this.edge, { ARGS: [source] })));
    this.MANY(() => {
      this.CONSUME(token.Comma);
      // An edge that names no source has that of the edge before it.
      source = this.sees(token.Arrow)
        ? { ...source, span: this.word(this.LA(1)).span }
        : this.SUBRULE2(this.name);
      add(this.recovering(() => this.SUBRULE2(this.edge, { ARGS: [source] })));
    });
    this.CONSUME(token.Semicolon);
    return edges;
  });

  private readonly edge = this.RULE("edge", (source: Word): EdgeSyntax => {
    const uncontrollable = this.CONSUME(token.Arrow).image === "-u->";
    const target = this.SUBRULE(this.name);
    this.CONSUME(token.OpenBrace);
    const selections =
      this.OPTION(() => this.CONSUME(token.Select) && this.ended(this.SUBRULE(this.selections), 0)) ?? [];
    const guard = this.OPTION2(
      () => this.CONSUME(token.Guard) && this.ended(this.SUBRULE(this.conjunction), 1),
    );
    const sync = this.OPTION3(() => this.CONSUME(token.Sync) && this.ended(this.SUBRULE(this.sync), 2));
    const update =
      this.OPTION4(() => this.CONSUME(token.Assign) && this.ended(this.SUBRULE(this.terms), 3)) ?? [];
    this.OPTION5({
      GATE: () => this.seesWord("probability"),
      DEF: () => this.CONSUME(token.Name) && this.ended(this.SUBRULE(this.term), 4),
    });
    this.CONSUME(token.CloseBrace);
    const span = this.ACTION(() => joinSpans(source.span, target.span));
    return { source, target, uncontrollable, selections, guard, sync, update, span };
  });

  /** Takes the semicolon after a label. Chevrotain needs each use of a token in a rule numbered. */
  private ended<T>(label: T, occurrence: number): T {
    this.consume(occurrence, token.Semicolon);
    return label;
  }

  protected readonly selections = this.RULE("selections", (): Binder[] => {
    const binders: Binder[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: token.Comma, DEF: () => binders.push(this.SUBRULE(this.binder)) });
    return binders;
  });

  protected readonly sync = this.RULE("sync", (): EdgeSyntax["sync"] => {
    const channel = this.SUBRULE(this.suffixed);
    const direction = this.OR<"send" | "receive">([
      { ALT: () => this.CONSUME(token.Bang) && "send" },
      { ALT: () => this.CONSUME(token.Question) && "receive" },
    ]);
    return { channel, direction };
  });
}
