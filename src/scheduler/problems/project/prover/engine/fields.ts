// The layout of the trail and of clauses. It imports nothing, so that the bundler puts these numbers in place.

/** The two views of a constant. */
export const TRUE = 0;
export const FALSE = 1;

/** The fields of an entry. */
export const VIEW = 0;
export const VALUE = 1;
export const OLD_VALUE = 2;
export const PREVIOUS = 3;
export const LEVEL = 4;
export const KIND = 5;
export const FIRST = 6;
export const SECOND = 7;
export const THIRD = 8;
export const ENTRY = 9;

/** The kinds of reasons, and what `FIRST`, `SECOND` and `THIRD` hold for each. A decision or a given fact has none. */
export const GIVEN = 0;
/** The clause. */
export const CLAUSE = 1;
/** The source, weight and guard of an edge. */
export const PUSHED = 2;
/** The source, weight and target of an edge that cannot hold. */
export const BLOCKED = 3;
/** Where its literals start and end in `reasons`. */
export const LISTED = 4;
/** The number of an `Explainer`, and a note for it. */
export const DEFERRED = 5;

/** A clause is its length in numbers, its glue, when it was last used, and its literals. No view comes twice. */
export const GLUE = 1;
export const USED = 2;
export const HEADER = 3;

/** The fields of a note on an entry. The stamps say for which conflict the field after them holds. */
export const NEEDED_STAMP = 0;
export const NEEDED = 1;
export const JUDGED_STAMP = 2;
/** The clause implies the view up to this value. */
export const IMPLIED = 3;
