import assert from "node:assert/strict";
import { test } from "node:test";
import { parseTemplate } from "../../shared/src/syntax/parse-template";
import { colours, inCall, readSyntax, tokenize } from "./tokenize";

const snippets: Record<string, { body: string[] }> = readSyntax("snippets.json");

function filledIn(snippet: string, defaults = new Map<string, string>()): string {
  const filled = snippet.replace(/\$\{(\d)(?::([^{}$]*))?\}|\$0/g, (_, stop, given) => {
    if (given !== undefined) defaults.set(stop, given);
    return defaults.get(stop) ?? `x${stop ?? ""}`;
  });
  return filled === snippet ? filled : filledIn(filled, defaults);
}

for (const [name, { body }] of Object.entries(snippets)) {
  test(`the snippet "${name}" is one whole call`, async () => {
    const source = filledIn(body.join("\n"));
    const tokens = await tokenize("source.csvt", source);
    const outside = tokens.filter((token) => !inCall(token)).map((token) => token.text);
    assert.deepEqual(outside, [";"]);
    assert.match(colours(tokens).directive ?? "", /#each|#rows/);
    assert.deepEqual(parseTemplate(source, "standalone").calls[0].problems, []);
  });
}

// The editor closes a quote unless a digit, typed in its place, would be part of a string or a comment.
for (const typed of [
  "#(|)",
  "#(|",
  "#doc(|)",
  "#option(|)",
  "#({|})",
  '#("{}", |)',
  "#({a.before(|)})",
  "#each(a == |)",
  "#({match a { | }})",
]) {
  test(`a quote closes itself in ${typed}`, async () => {
    const tokens = await tokenize("source.csvt", `csv_template!("t.csv", {\n${typed.replace("|", "0")}\n});`);
    assert.doesNotMatch(tokens.find(({ text }) => text.includes("0"))!.scopes.join(" "), /\b(?:string|comment)\b/);
  });
}

test("indentation follows blocks, but not columns or comments", () => {
  const rules = readSyntax("language-configuration.json").indentationRules;
  const increase = new RegExp(rules.increaseIndentPattern);
  const decrease = new RegExp(rules.decreaseIndentPattern);
  for (const line of ["#each(a == 1) {", "#for()(", "} #else { // none", "&["]) assert.match(line, increase);
  for (const line of ["#Type({name}),", "  // #each {"]) assert.doesNotMatch(line, increase);
  for (const line of ["});", "  } #else {", "  ]"]) assert.match(line, decrease);
  assert.doesNotMatch("#({a})", decrease);
});
