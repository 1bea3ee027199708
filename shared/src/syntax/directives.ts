// Every directive and keyword of a block, listed once: for the parser, completion and hover. A test holds highlighting to it.
import type { Block } from "./tree";

/** A directive, a step or a keyword, as completion offers it and hover explains it. */
export interface Snippet {
  label: string;
  /** With tab stops, as LSP writes them. */
  body: string;
  /** Two lines on what it does, and an example. */
  detail: string;
  more: string;
  example: string;
  isStandaloneOnly?: boolean;
}

function standalone(snippet: Snippet): Snippet {
  return { ...snippet, isStandaloneOnly: true };
}

const EACH = {
  more: "Rows that agree on all that the body prints are one group. Groups are sorted by those cells.",
  example: '#each(kind != "") { struct #Type({kind}); }',
};

export const BLOCKS: Snippet[] = [
  { label: "#each", body: "#each {\n\t$0\n}", detail: "Repeat for each group of rows", ...EACH },
  {
    label: "#each(…)",
    body: "#each($1) {\n\t$0\n}",
    detail: "Repeat for each group of the rows that meet a condition",
    ...EACH,
  },
  standalone({
    label: "#rows",
    body: "#rows {\n\t$0\n}",
    detail: "Repeat for each row, in the order of the file",
    more: "Unlike #each, it neither merges equal rows nor sorts. It takes a condition in the same way.",
    example: "#rows { const #CONST({name}): u8 = #({size}_u8); }",
  }),
  {
    label: "#find",
    body: "#find($1) { $2 } #else { $0 }",
    detail: "The one group that meets a condition",
    more: "Its body sees only those rows. Several groups are an error, and so is none without an #else.",
    example: '#find(size > 9) { "large" } #else { "small" }',
  },
  {
    label: "#having",
    body: "#having($1) { $0 }",
    detail: "Drop the enclosing group unless one of its rows meets a condition",
    more: "Its own body may be empty.",
    example: '#each { #having(stock == 0) {} #("{shelf}"), }',
  },
  standalone({
    label: "#if",
    body: "#if($1) { $0 }",
    detail: "Print the body only where a condition holds for the current group",
    more: "The body sees all rows of that group. An #else is optional, and another #if or a #find can follow it.",
    example: "#if(index() > 0) { + } #else { - }",
  }),
  standalone({
    label: "#items",
    body: '#items(${2:item} in $1.split("${3:;}")) { $0 }',
    detail: "Repeat for each item of a list",
    more: "The list may be the pieces of a cell, a range such as 0..8, or values in brackets.",
    example: '&[#items(tag in tags.split(";")) { #("{tag}"), }]',
  }),
];

const NAME = "Fixed text may stand around the braces.";

export const SUBSTITUTIONS: Snippet[] = [
  {
    label: "#ident",
    body: "#ident({$1})$0",
    detail: "A cell as a snake_case name",
    more: NAME,
    example: "#ident(get_{name}) // get_hex_bolt",
  },
  {
    label: "#CONST",
    body: "#CONST({$1})$0",
    detail: "A cell as an UPPER_CASE name",
    more: NAME,
    example: "#CONST({name}_MAX) // HEX_BOLT_MAX",
  },
  {
    label: "#Type",
    body: "#Type({$1})$0",
    detail: "A cell as a PascalCase name",
    more: NAME,
    example: "#Type({name}Id) // HexBoltId",
  },
  {
    label: '#("…")',
    body: '#("{$1}")$0',
    detail: "A cell as a string literal",
    more: "Whatever the cell holds is escaped, so it stays text.",
    example: '#("part {name}") // "part hex bolt"',
  },
  {
    label: "#(…)",
    body: "#({$1}$2)$0",
    detail: "A cell as Rust code; with a suffix such as _u32, as a number",
    more: "It is the only form that makes code of a cell.",
    example: "#({stock}_u32) // 80_u32",
  },
  standalone({
    label: "#option",
    body: "#option({$1}$2)$0",
    detail: "Some(…) of a cell, or None where it is blank",
    more: "It takes all that #(…) does.",
    example: "#option({weight}_f32) // Some(0.4_f32)",
  }),
  standalone({
    label: "#doc",
    body: '#doc("{$1}")$0',
    detail: "A doc comment with cells in it",
    more: "The fixed text is Markdown, while a cell stays text: it makes no link, HTML or doctest.",
    example: '#doc("The {name}, on shelf {shelf}.")',
  }),
  standalone({
    label: "#comment",
    body: '#comment("{$1}")$0',
    detail: "A // comment with cells in it",
    more: "It ends the line on which it stands, and a line break in a cell becomes a space.",
    example: '#({code}), #comment("{name}")',
  }),
];

export const ELSE: Snippet = {
  label: "#else",
  body: "#else { $0 }",
  detail: "What to write when the block finds no group",
  more: "It sees the group around that block.",
  example: '#find(size != "") { Some(#({size})) } #else { None }',
};

export const ORDERS: Snippet[] = [
  {
    label: "in_file_order",
    body: "in_file_order",
    detail: "Keep the groups in the order of the file",
    more: "Each group stands where its first row does.",
    example: "#each in_file_order { #Type({name}), }",
  },
  {
    label: "order_by",
    body: "order_by($1)",
    detail: "Sort the groups by columns; numbers by value",
    more: "Blanks come last, and ties keep the order of the file.",
    example: "#each order_by(weight desc, name) { #Type({name}), }",
  },
].map(standalone);

export const GROUP_BY = standalone({
  label: "group_by",
  body: "group_by($1)",
  detail: "Group by these values, and not by what the body prints",
  more: "Groups are sorted as by order_by. A printed column must be the same in all rows of a group.",
  example: "#each group_by(shelf) { #({count()}), }",
});

export const DIRECTIONS: Snippet[] = [
  standalone({
    label: "desc",
    body: "desc",
    detail: "Largest first",
    more: "Blanks still come last.",
    example: "order_by(weight desc)",
  }),
];

export const OPTIONS_ARGUMENT = standalone({
  label: "options",
  body: "options($1), $0",
  detail: "Say how the table is written",
  more: "What is not said is guessed.",
  example: 'options(header = ["code", "name"], comment = "#")',
});

const BLOCK_NAMES = namesOf(BLOCKS);
export const SUBSTITUTION_NAMES = namesOf(SUBSTITUTIONS);
export const DIRECTIVE_NAMES = [...BLOCK_NAMES, "else", ...SUBSTITUTION_NAMES];

export function blockNamed(word: string): Block["directive"] | undefined {
  return BLOCK_NAMES.find((name) => name === word) as Block["directive"] | undefined;
}

export function directiveLabelled(label: string | undefined): Snippet | undefined {
  return [...BLOCKS, ...SUBSTITUTIONS, ELSE].find((directive) => directive.label === label);
}

function namesOf(directives: readonly Snippet[]): string[] {
  return directives.flatMap(({ label }) => /^#(\w+)$/.exec(label)?.[1] ?? []);
}
