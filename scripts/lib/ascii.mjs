import ts from "typescript";

/**
 * Escapes what is not ASCII in the regular expressions of a bundle, which esbuild leaves as they are.
 * One such character makes V8 hold the whole text in two bytes a character, and start more slowly.
 */
export function withAsciiPatterns(code) {
  const source = ts.createSourceFile("bundle.js", code, ts.ScriptTarget.Latest);
  let result = "";
  let done = 0;
  function visit(node) {
    if (!ts.isRegularExpressionLiteral(node)) return void ts.forEachChild(node, visit);
    // A backslash before such a character means nothing, so it goes.
    const escaped = node.text.replace(/\\[ -~]|\\?([\u0080-\uffff])/g, (whole, character) =>
      character ? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}` : whole,
    );
    result += code.slice(done, node.getStart(source)) + escaped;
    done = node.end;
  }
  visit(source);
  return result + code.slice(done);
}
