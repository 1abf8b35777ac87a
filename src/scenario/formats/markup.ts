// Turns a label with HTML tags, entities and line breaks into plain text on one line.

const BREAKING_TAGS = "br|hr|p|div|li|ul|ol";
const STYLING_TAGS =
  "a|b|i|u|s|em|strong|small|big|sub|sup|tt|code|pre|span|font|center|del|ins|strike|mark|img";

/** Only known tags are markup, so that `<id>` stays. Attributes have values, so that `<a token>` stays too. */
const ATTRIBUTES = String.raw`(?:\s+[\w-]+\s*=[^<>]*|\s*/?)`;
const BREAK = new RegExp(`</?(?:${BREAKING_TAGS})${ATTRIBUTES}>`, "gi");
const STYLE = new RegExp(`</?(?:${STYLING_TAGS})${ATTRIBUTES}>`, "gi");

const ENTITIES = new Map(
  (
    "amp& lt< gt> quot\" apos' num# semi; colon: comma, period. excl! quest? percnt% dollar$ commat@ ast* plus+ " +
    "equals= sol/ bsol\\ vert| lowbar_ grave` lpar( rpar) lbrack[ rbrack] lsqb[ rsqb] lbrace{ rbrace} lcub{ rcub} " +
    "nbsp\u00A0 ensp\u2002 emsp\u2003 thinsp\u2009 ndash– mdash— hellip… bull• middot· laquo« raquo» lsquo‘ rsquo’ " +
    "ldquo“ rdquo” larr← rarr→ uarr↑ darr↓ harr↔ lArr⇐ rArr⇒ le≤ ge≥ ne≠ plusmn± times× divide÷ minus− infin∞ " +
    "deg° copy© reg® trade™ sect§ para¶ euro€ pound£ yen¥ cent¢ check✓ cross✗ hearts♥"
  )
    .split(" ")
    .map((entry) => [entry.slice(0, -1), entry.slice(-1)]),
);

/** The character that `amp`, `35` or `x23` stands for. */
export function entityFor(name: string): string | undefined {
  const code = /^(?:\d+|x[\da-f]+)$/i.test(name) ? Number(name.replace(/^x/i, "0x")) : undefined;
  if (code === undefined) return ENTITIES.get(name);
  const isCharacter = code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return isCharacter ? String.fromCodePoint(code) : undefined;
}

export function withoutTags(text: string): string {
  return text.replace(BREAK, " ").replace(STYLE, "");
}

export function withoutEntities(text: string): string {
  return text.replace(/&(?:#(\d+|x[\da-f]+)|([a-z]+));/gi, (all, code?: string, name?: string) => {
    return entityFor(code ?? name!) ?? all;
  });
}

export function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}

/** Tags go first, so that `&lt;b&gt;` is text. */
export function plainText(html: string): string {
  return oneLine(withoutEntities(withoutTags(html)));
}
