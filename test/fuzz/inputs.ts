// Sound templates and tables, and seeded ways to break them.
import fc from "fast-check";

const TEMPLATES = [
  `use csv_codegen::csv_template;
// 🦀
csv_template!("t.csv", {
    #each(moons != 0 && kind == "rocky" || name == "Saturn") {
        /// A planet.
        pub mod #ident({kind}_planets) {
            #each { pub const #CONST({name}): (&str, u16) = (#("🪐 {name}"), #find(rings != "") { #({rings}_u16) } #else { 0 }); }
            #having(moons != 1) {}
        }
    }
});
`,
  `fn f<'a>() -> u8 { 2 * csv_template!["t.csv", pivot("moons"..=3, k, v), #each(k == "moons") { #({v}) + } #else { 1 }] }`,
  `csv_template!("t.csv", options(delimiter = ",", split_digits = false), {\r
    enum E { #each(({"moons"} >= 2)) order_by(moons desc, {0}) { #Type({name}_{1}2), } }\r
    #rows in_file_order { #(r#"{{{Name}}}"#) #{moons}_f64 #(0x{moons}) }\r
});`,
  `csv_template!(["t.csv", glob("t*")], compute(a = name.before("a").or(kind), n = count()), filter(!a.is_empty() || moons >= n),
    unnest(w in kind.split_whitespace()), left_join(o = "t.csv", options(trim = true), w == o.kind && moons <= o.2), unique_by(a, o.name), {
    #each order_by(count() desc) { #doc("{a} {o.name} {}", index()) const #CONST({a}{index()}): T = #option("{}", match w { "rocky" | 1 => file(), _ => w.capture(r"(\\w)") }); }
});`,
  `csv_template!("t.csv", options(header = ["a", "b"], comment = "#"), #each { #({max(a.replace_regex(r".+", "1"))}).f()
    #items(p in b.split("o")) { #find(index() > 0) { #('{}', p.capture(".")) } #else { #(c"{p}{a}") } } #else { #(b"{}", {0}.to_snake_case().replace_regex(r"[^a-z]", "")) } });`,
  `csv_table!(p = "t.csv", order_by(moons desc), assert(moons >= 0, "{name:>4} {}", rings), assert_unique(name),
    compute(s = running_sum(moons) - fill_down(rings).or(0), q = previous(kind), l = [moons, 1 << 2]));
csv_template!(p, join(o = p, o.moons <= moons && moons < o.s + 9), #each group_by(name) { #({first(s * -2 / 3):+.2}) #({max(moons) | 1:#06x}_u16)
    #if(index() % 2 == 0) { #comment("{name} {q}") } #else #if(l.contains(4)) { #({moons / 7}_f32) } #else #find(o.name == "Mars") { m } #else {} });`,
  `csv_template!("t.csv", { #items(i in 0..=min(moons) + 2) { #find(moons == i) { #({name.to_ident()}) } #else { #(R{i:02X}) }, }
    #rows { #("{}", if kind.len() > 5 { kind.chars().filter(|c| c != " ").map(|c| format!("{c}{moons:03}")).join("-") } else { list(name).nth(0) }) } });`,
  `macro_rules! m { ($k:tt) => { csv_template!("t.csv", #for(name == $k)( #({kind}) ) #else ( b'}' )); } }`,
];
const TABLES = [
  "name,kind,moons,rings\nVenus,rocky,0,\nSaturn,gas giant,274,7\nMars,rocky,2,\n",
  'Planets;;;\r\nname;kind;moons;rings\r\n"Zoë 🦀";"a\r\n""b""";1,5;\r\nSt. John\'s; x ;2;3',
  'name , kind , moons , rings\nA , "b, c" , 1 , 2\n,,,\n3PC , type , -1\n',
];
const FRAGMENTS = [
  ...`# #each #find( #having #else #rows #for( #ident( #(" #{ ( ) [ ] { } {{ }} " ' r#" \\ /* */ // /// , ; .. ..= == != && || < = $ ! _ - 0 0x 1e . _u8`.split(
    " ",
  ),
  ...[
    "name",
    "pivot(",
    "options(",
    "order_by(",
    "#items(",
    "match ",
    " => ",
    ".trim()",
    "count()",
    ..."+ * / % << >> & | ^ : :04x |x| .map( .len() .nth( format!( #if( #comment( group_by( previous( assert(".split(
      " ",
    ),
    "if ",
    " else ",
    "9999999999",
    'csv_table!(p = "t.csv", ',
    "o.",
    'csv_template!("t.csv", ',
    "sep=",
    "\n",
    "\r",
    "\r\n",
    "\t",
    " ",
    "🦀",
    "é",
    "\u0301",
    "\u00a0",
    "\ufeff",
    "\0",
  ],
];

const mutation = fc.record({
  kind: fc.constantFrom("insert", "insert", "delete", "delete", "copy", "truncate"),
  at: fc.noBias(fc.nat(100_000)),
  length: fc.noBias(fc.integer({ min: 1, max: 12 })),
  fragment: fc.noBias(fc.constantFrom(...FRAGMENTS)),
});

function mutated(seeds) {
  return fc.tuple(fc.constantFrom(...seeds), fc.array(mutation, { maxLength: 3 })).map(([seed, mutations]) => {
    // By code points, since an editor never sends half of one.
    const characters = [...seed];
    for (const { kind, at, length, fragment } of mutations) {
      const place = at % (characters.length + 1);
      if (kind === "insert") characters.splice(place, 0, fragment);
      else if (kind === "copy") characters.splice(place, 0, ...characters.slice(place, place + length));
      else characters.splice(place, kind === "delete" ? length : Infinity);
    }
    return characters.join("");
  });
}

export const template = mutated(TEMPLATES);
export const table = mutated(TABLES);

export const tableBytes = fc
  .tuple(
    table,
    fc.constantFrom("utf8", "utf8", "latin1", "utf16le"),
    fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 1 }),
  )
  .map(([text, encoding, changes]) => {
    const bytes = Buffer.from(text, encoding);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    return bytes;
  });

export const cell = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: fc.constantFrom(...FRAGMENTS) }));
