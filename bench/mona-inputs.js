// Families of MONA files that grow with a number.
const range = (count) => Array.from({ length: count }, (_, index) => index);
const names = (prefix, count) => range(count).map((index) => `${prefix}${index}`);

const GATES = `pred xor(var0 a, b) = ~(a <=> b);
pred majority(var0 a, b, c) = a & b | a & c | b & c;`;

/** Few states and huge diagrams: queens on a board of Boolean variables. */
export function queens(size) {
  const squares = range(size).flatMap((row) => range(size).map((column) => ({ row, column })));
  const name = ({ row, column }) => `q${row}_${column}`;
  const attacks = (a, b) =>
    a.row === b.row || a.column === b.column || Math.abs(a.row - b.row) === Math.abs(a.column - b.column);
  const alone = (square) => {
    const others = squares.filter((other) => other !== square && attacks(square, other));
    return `(${name(square)} => ${others.map((other) => `~${name(other)}`).join(" & ")})`;
  };
  const rows = range(size).map((row) => squares.filter((square) => square.row === row));
  return `ws1s;
var0 ${squares.map(name).join(", ")};
${rows.map((row) => `(${row.map(name).join(" | ")}) & ${row.map(alone).join(" & ")};`).join("\n")}
`;
}

/** Many tracks: a pipeline of serial adders, with hidden sums and carries, gives the same total in either order. */
export function adders(count) {
  const inputs = names("X", count);
  const total = (terms, result) =>
    terms.length === 2
      ? `add(${terms.join(", ")}, ${result})`
      : `(ex2 S${terms.length}: ${total(terms.slice(1), `S${terms.length}`)} & add(${terms[0]}, S${terms.length}, ${result}))`;
  return `ws1s;
${GATES}
${ADD}
var2 ${inputs.join(", ")}, Y, Z;
${total(inputs, "Y")} & ${total(inputs.toReversed(), "Z")} => Y = Z;
`;
}

const ADD = `pred add(var2 A, B, S) = ex2 C: 0 notin C & all1 p:
  (p + 1 in C <=> majority(p in A, p in B, p in C)) & (p in S <=> xor(xor(p in A, p in B), p in C));`;

/** The subset construction at its worst: a string has a 1 at this distance from its end. */
export function distance(letters) {
  return `m2l-str;
var2 X;
ex1 p: p in X & p + ${letters} = max($);
`;
}

/** Presburger arithmetic with alternating quantifiers: the largest amount that two kinds of coin cannot pay. */
export function coins(small, large) {
  const times = (factor) => {
    if (factor === 1) return ["pred times1(var2 X, Y) = X = Y;"];
    const [part, rest] = factor % 2 === 0 ? [factor / 2, "T"] : [factor - 1, "X"];
    return [
      ...times(part),
      `pred times${factor}(var2 X, Y) = ex2 T: times${part}(X, T) & add(T, ${rest}, Y);`,
    ];
  };
  return `ws1s;
${GATES}
${ADD}
${[...new Set([...times(small), ...times(large)])].join("\n")}
pred payable(var2 N) = ex2 A, B: (ex2 X: times${small}(X, A)) & (ex2 Y: times${large}(Y, B)) & add(A, B, N);
pred less(var2 A, B) = ex2 D: D ~= empty & add(A, D, B);
var2 F;
~payable(F) & all2 N: less(F, N) => payable(N);
`;
}
