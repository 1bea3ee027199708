import assert from "node:assert/strict";
import { test } from "node:test";
import { colours, inCall, readSyntax, tokenize } from "./tokenize";

const snippets: Record<string, { body: string[] }> = readSyntax("snippets.json");

for (const [name, { body }] of Object.entries(snippets)) {
  test(`the snippet "${name}" is one whole call`, async () => {
    const source = body.join("\n").replace(/\$\{\d(?::([^}]*))?\}|\$0/g, (_, fallback = "x") => fallback);
    const tokens = await tokenize("source.csvt", source);
    const outside = tokens.filter((token) => !inCall(token)).map((token) => token.text);
    assert.deepEqual(outside, [";"]);
    assert.match(colours(tokens).directive ?? "", /#each/);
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
