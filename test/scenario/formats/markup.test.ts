import { expect, test } from "@jest/globals";
import { plainText } from "../../../src/scenario/formats/markup.js";

test.each([
  ["one<br>two<BR />three</br>four", "one two three four"],
  ['<b>bold</b>  <font color="red">red</font>', "bold red"],
  ["GET /<id> <a token> List<String>", "GET /<id> <a token> List<String>"],
  ["&lt;b&gt; &amp;lt; &#65;&#x1F600;", "<b> &lt; A😀"],
  ["&unknown; &#0; &#xD800; &#99999999;", "&unknown; &#0; &#xD800; &#99999999;"],
])("%j is shown as %j", (html, text) => expect(plainText(html)).toBe(text));
