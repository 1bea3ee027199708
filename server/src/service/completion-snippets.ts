export interface Snippet {
  label: string;
  body: string;
  detail: string;
  isStandaloneOnly?: boolean;
}

export const BLOCKS: Snippet[] = [
  { label: "#each", body: "#each {\n\t$0\n}", detail: "Repeat for each group of rows" },
  {
    label: "#each(…)",
    body: "#each($1) {\n\t$0\n}",
    detail: "Repeat for each group of the rows that meet a condition",
  },
  {
    label: "#rows",
    body: "#rows {\n\t$0\n}",
    detail: "Repeat for each row, in the order of the file",
    isStandaloneOnly: true,
  },
  { label: "#find", body: "#find($1) { $2 } #else { $0 }", detail: "The one group that meets a condition" },
  {
    label: "#having",
    body: "#having($1) { $0 }",
    detail: "Drop the enclosing group unless one of its rows meets a condition",
  },
];

export const SUBSTITUTIONS: Snippet[] = [
  { label: "#ident", body: "#ident({$1})$0", detail: "A cell as a snake_case name" },
  { label: "#CONST", body: "#CONST({$1})$0", detail: "A cell as an UPPER_CASE name" },
  { label: "#Type", body: "#Type({$1})$0", detail: "A cell as a PascalCase name" },
  { label: '#("…")', body: '#("{$1}")$0', detail: "A cell as a string literal" },
  { label: "#(…)", body: "#({$1}$2)$0", detail: "A cell as Rust code; with a suffix such as _u32, as a number" },
];

export const ELSE: Snippet = {
  label: "#else",
  body: "#else { $0 }",
  detail: "What to write when the block finds no group",
};

export const ORDERS: Snippet[] = [
  {
    label: "in_file_order",
    body: "in_file_order",
    detail: "Keep the groups in the order of the file",
    isStandaloneOnly: true,
  },
  {
    label: "order_by",
    body: "order_by($1)",
    detail: "Sort the groups by columns; numbers by value",
    isStandaloneOnly: true,
  },
];

export const DIRECTIONS: Snippet[] = [{ label: "desc", body: "desc", detail: "Largest first", isStandaloneOnly: true }];

export const ARGUMENTS: Snippet[] = [
  { label: "pivot", body: "pivot($1..=$2, ${3:key}, ${4:value}), $0", detail: "Turn a range of columns into rows" },
  { label: "options", body: "options($1), $0", detail: "Say how the table is written", isStandaloneOnly: true },
];
