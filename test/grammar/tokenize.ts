import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, Registry, type IRawGrammar } from "vscode-textmate";

export interface Token {
  line: number;
  text: string;
  scopes: string[];
}

export const languages = ["source.rust", "source.csvt"];

const root = join(__dirname, "..", "..");

export function readSyntax(name: string) {
  return JSON.parse(readFileSync(join(root, "syntaxes", name), "utf8"));
}

const injections: IRawGrammar[] = ["call.injection.json", "body.injection.json"].map(readSyntax);
const grammars: IRawGrammar[] = [
  JSON.parse(readFileSync(join(root, "node_modules/tm-grammars/grammars/rust.json"), "utf8")),
  readSyntax("csv-template.tmLanguage.json"),
  ...injections,
];
const onigLib = loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
  createOnigScanner,
  createOnigString,
}));

function registry(injected: IRawGrammar[]): Registry {
  return new Registry({
    onigLib,
    loadGrammar: async (scope) => grammars.find((grammar) => grammar.scopeName === scope),
    getInjections: (scope) => (languages.includes(scope) ? injected.map((grammar) => grammar.scopeName) : []),
  });
}

const withInjections = registry(injections);
const withoutInjections = registry([]);

export async function tokenize(language: string, source: string, { injected = true } = {}): Promise<Token[]> {
  const grammar = await (injected ? withInjections : withoutInjections).loadGrammar(language);
  if (!grammar) throw new Error(`No grammar for ${language}`);
  let state = INITIAL;
  return source.split("\n").flatMap((text, line) => {
    const result = grammar.tokenizeLine(text, state);
    state = result.ruleStack;
    return result.tokens.map((token) => ({
      line,
      text: text.slice(token.startIndex, token.endIndex),
      scopes: token.scopes,
    }));
  });
}

const roles = {
  directive: "keyword.control.directive.csv-template",
  substitution: "keyword.control.substitution.csv-template",
  column: "variable.other.constant.column.csv-template",
  affix: "string.unquoted.affix.csv-template",
  direction: "keyword.other.direction.csv-template",
  option: "variable.parameter.option.csv-template",
  method: "entity.name.function.value.csv-template",
  match: "keyword.control.value.csv-template",
  format: "constant.other.format.csv-template",
  in: "keyword.other.value.csv-template",
  escape: "constant.character.escape.csv-template",
};

/** The texts that are coloured as template syntax, joined by spaces for each role that occurs. */
export function colours(tokens: Token[]): Record<string, string> {
  const entries = Object.entries(roles).map(([role, scope]) => {
    const texts = tokens.filter((token) => token.scopes.at(-1) === scope).map((token) => token.text);
    return [role, texts.join(" ")];
  });
  return Object.fromEntries(entries.filter(([, texts]) => texts));
}

export function inCall(token: Token): boolean {
  return token.scopes.includes("meta.call.csv-template");
}
