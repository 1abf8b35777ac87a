// Tells a file in MONA's language by its content.

const OPENING =
  /^(?:(?:ws[12]s|m2l-str|m2l-tree)\s*;|(?:var|ex|all|let)[012]\s+[\w'@$[]|defaultwhere[12]\s*\(|include\s*"|(?:pred|macro)\s+[\w'@$]+\s*\(\s*var[012]\s)/;
const LONGEST_OPENING = 200;

/** Some statement begins as only MONA's do. */
export function looksLikeMona(text: string): boolean {
  const statements = text.replace(/#.*|\/\*[^]*?(?:\*\/|$)/g, " ").split(";");
  return statements
    .slice(0, -1)
    .some((statement) => OPENING.test(`${statement.trimStart().slice(0, LONGEST_OPENING)};`));
}
