// The syntax tree of UPPAAL's modelling language, whichever file format its pieces came from.
import type { Span, Word } from "../../text/source.js";
import type { BinaryOperator } from "../expression.js";

/** Written correctly, but without an exact treatment. `what` is a plural: "strings". */
export interface Unsupported {
  readonly kind: "unsupported";
  readonly what: string;
  readonly span: Span;
}

/** `and` and `or` are stored as `&&` and `||`. */
export type InfixOperator = BinaryOperator | "imply" | "xor";

export type Term = { readonly span: Span } & (
  | { readonly kind: "number"; readonly value: number }
  /** Written with a point or an exponent. */
  | { readonly kind: "decimal"; readonly value: number }
  | { readonly kind: "truth"; readonly value: boolean }
  | { readonly kind: "name"; readonly text: string }
  | { readonly kind: "index"; readonly array: Term; readonly index: Term }
  | { readonly kind: "field"; readonly owner: Term; readonly field: Word }
  | { readonly kind: "call"; readonly callee: Term; readonly arguments: readonly Term[] }
  /** `operand'` */
  | { readonly kind: "rate"; readonly operand: Term }
  | { readonly kind: "unary"; readonly operator: "+" | "-" | "!"; readonly operand: Term }
  | { readonly kind: "binary"; readonly operator: InfixOperator; readonly left: Term; readonly right: Term }
  | { readonly kind: "conditional"; readonly condition: Term; readonly then: Term; readonly otherwise: Term }
  /** `++i` is stored as `i += 1`, and `i++` as the same with `postfix`. */
  | {
      readonly kind: "assignment";
      readonly operator: BinaryOperator | undefined;
      readonly target: Term;
      readonly value: Term;
      readonly postfix: boolean;
    }
  | {
      readonly kind: "quantified";
      readonly quantifier: "forall" | "exists" | "sum";
      readonly binder: Binder;
      readonly body: Term;
    }
  | Unsupported
);

export type TermOf<Kind extends Term["kind"]> = Extract<Term, { kind: Kind }>;

/** `name : type` */
export interface Binder {
  readonly name: Word;
  readonly type: TypeSyntax;
}

export interface TypeSyntax {
  /** `const`, `meta`, `urgent`, `broadcast` and `hybrid`. */
  readonly prefixes: readonly Word[];
  readonly base: BaseType;
  readonly span: Span;
}

export type BaseType =
  /** A built-in type or a `typedef`. */
  | { readonly kind: "named"; readonly name: Word }
  | { readonly kind: "range"; readonly low: Term; readonly high: Term }
  | { readonly kind: "scalar"; readonly size: Term }
  | { readonly kind: "struct"; readonly fields: readonly Variables[] };

export interface Declarator {
  readonly name: Word;
  /** A size or an index type each. Only elaboration can tell which of them a name is. */
  readonly dimensions: readonly (Term | TypeSyntax)[];
  readonly initialiser?: Initialiser | undefined;
}

export type Initialiser =
  Term | { readonly kind: "list"; readonly items: readonly Initialiser[]; readonly span: Span };

export interface Variables {
  readonly kind: "variables" | "typedef";
  readonly type: TypeSyntax;
  readonly declarators: readonly Declarator[];
}

export interface Parameter extends Declarator {
  readonly type: TypeSyntax;
  readonly byReference: boolean;
}

export interface FunctionSyntax {
  readonly kind: "function";
  readonly result: TypeSyntax;
  readonly name: Word;
  readonly parameters: readonly Parameter[];
  readonly body: readonly Instruction[];
}

export type Instruction =
  | Variables
  | ({ readonly span: Span } & (
      | { readonly kind: "block"; readonly body: readonly Instruction[] }
      | { readonly kind: "terms"; readonly terms: readonly Term[] }
      | {
          readonly kind: "if";
          readonly condition: Term;
          readonly then: Instruction;
          readonly otherwise: Instruction | undefined;
        }
      /** `while` is stored as this too. */
      | {
          readonly kind: "for";
          readonly start: readonly Term[];
          readonly condition: Term | undefined;
          readonly step: readonly Term[];
          readonly body: Instruction;
        }
      | { readonly kind: "each"; readonly binder: Binder; readonly body: Instruction }
      | { readonly kind: "do"; readonly body: Instruction; readonly condition: Term }
      | { readonly kind: "return"; readonly value: Term | undefined }
      | { readonly kind: "assert"; readonly condition: Term }
      | { readonly kind: "break" | "continue" }
      | Unsupported
    ));

export type LocalDeclaration =
  | Variables
  | FunctionSyntax
  /** The functions of an `import`. */
  | { readonly kind: "externals"; readonly names: readonly Word[] };

export interface LocationSyntax {
  readonly name: Word;
  readonly invariant: Term | undefined;
}

export interface EdgeSyntax {
  readonly source: Word;
  readonly target: Word;
  readonly uncontrollable: boolean;
  readonly selections: readonly Binder[];
  readonly guard: Term | undefined;
  readonly sync: { readonly channel: Term; readonly direction: "send" | "receive" } | undefined;
  readonly update: readonly Term[];
  readonly span: Span;
}

export interface Template {
  readonly kind: "template";
  readonly name: Word;
  readonly parameters: readonly Parameter[];
  readonly declarations: readonly LocalDeclaration[];
  readonly locations: readonly LocationSyntax[];
  readonly branchpoints: readonly Word[];
  readonly marks: readonly { readonly location: Word; readonly urgency: "urgent" | "committed" }[];
  /** The editor saves an unfinished template without one. */
  readonly initial: Word | undefined;
  readonly edges: readonly EdgeSyntax[];
}

/** `name(parameters) = template(arguments);` */
export interface Instantiation {
  readonly kind: "instantiation";
  readonly name: Word;
  readonly parameters: readonly Parameter[];
  readonly template: Word;
  readonly arguments: readonly Term[];
}

/** `chan priority a, b < default < c;` Levels count from 0, and `default` is stored as a name. */
export interface Priorities {
  readonly kind: "priorities";
  readonly entries: readonly { readonly channel: Term; readonly level: number }[];
  readonly span: Span;
}

export type Declaration =
  | LocalDeclaration
  | Template
  | Instantiation
  | Priorities
  | {
      readonly kind: "before_update" | "after_update";
      readonly update: readonly Term[];
      readonly span: Span;
    };

export interface ModelSyntax {
  readonly declarations: readonly Declaration[];
  readonly system: readonly { readonly name: Word; readonly priority: number }[];
  /** The text of each query. It is parsed when it is asked, so that one which we cannot read spoils no other. */
  readonly queries: readonly Span[];
}
