// Cell texts on which lexers, casing rules and readers are likely to part ways.
import fc from "fast-check";

const words = (text: string): string[] => text.trim().split(/\s+/);

const NUMBERS = words(String.raw`
  0 -0 007 1_000 1__ _1 1. 1.0 1.e3 .5 +5 --1 -1.5 1..2 1.2.3 1,5 1,200 1e3 1E-3 1e+ 1e 1em 1e_ 1e_3 1e3e3 1.0e 1.0em
  1.0e+ 1._0 1.a 1u8 1_u8 1f32 1.0f64 3PC 2nd 0x 0xFF 0Xff 0x_ 0xfg 0x1.5 0x1. 0x1e+3 0b 0b101 0b102 0b1e3 0b1a 0o17 0o8
  0o7e 0b1f32 00x1 256 -129 1e400 340282366920938463463374607431768211456 50% $5 1/2 2024-01-31 12:30 1é 1٣ ١٢ ²
`);
const QUOTED = words(String.raw`
  " "" """ "x" "x"y "x"_ x"y" "a""b" 5" ' '' ''' 'a' 'a 'ab' 'a'b 'a'_ '1 '1' '_ '\n' '\'' '\' '\x41' '\x80' '\u{e9}'
  '\u{d800}' 'é' '😀' 'static 'r#a 'r#self 'r#_ 'a# 'a" 'fn a'b a'b' John's O'Neil's b'a' b'é' b'ab' b'\xff' b' b"x" b"é"
  b"\u{41}" br"x" br#"x"# c"x" c"\0" c"\xff" c'a' cr"x" r"x" r#"x"# r#"x" r#"x"## r# r#a r#self r#_ r#1 r## r##a r#a#
  r#a"x" br#a rb"x" "\n" "\q" "\x41" "\x80" "\u{41}" "\u{_41}" "\u{}" "\u{110000}" \ a\b -"x" -'a' -true C# #1 # #"x"# ## a#b
`);
const CODE = words(String.raw`
  true false TRUE True truer r#true type self Self SELF crate super gen Gen async dyn try union macro_rules none None _ __
  _a a_ a::b Vec<u8> &str -> => <- = < - ! && .. ... ..= ( ) () (a) [1,2] {a} (] a) // a//b //a /// ///a //!a ////a /**/
  /***/ /**a*/ /*!a*/ /*a*/b a/*b*/ 1/*b*/ -/**/1 /* /*/ /*/**/*/ */ 1//a 1///a http://a.b a@b.c ~ ? ; AT&T Mr.Mime a.b
  (/*ERROR*/)
`);
const NAMES = words(`
  XMLHttpRequest2 q2_sales aB ABc AB1c a1B2 iOS a-b a--b -a a- A_b straße ΟΔΟΣ ΑΣ_Β Σ aΣ ǅa aǅ ǆ İstanbul ıI ŉa ﬁn ᾳ ᾼb Ⅻa ⅻ
  ªb aªB ʰa Ⓐb é É Åa Kelvin 日本語 日本A a日B नमस्ते ก่อน עברית 한글 ａＢ 𝐀b 𐐀𐐨 ￮ 😀 a😀 1😀 ☃ © ™ ℘ a·b ·a € ’ a’s “a” – … ×
  ა აბ ᲐᲑ Ꭰꭰ a‿b ‿a a١ A١b
`);
const SPACED = [
  ...["", " ", " 1", "1 ", " -1", "- 1", "1 2", " a", "a ", "a  b", " true", "St. John's", "Mr. Mime", "' '", "`"],
  ...["\t", "a\tb", "'\t'", "\n", "a\nb", "1\n", "'\n'", "\r", "a\rb", "a\r\nb", '"a\rb"', '"a\r\nb"', '"a\nb"'],
  ...['r"a\r\nb"', '"a\\\n b"', "///a\rb", "///a\r\n1", "//a\r1", "//a\n1", "/**a\r\n*/", "'\r'", "\0", "a\0", "\x1a"],
  ...["\x7f", "\v1", "\f1", "\x851", "\xa0", "1\xa0000", "a\xa0", "\xad", "a\xadb", "\u2003a", "\u3000", "\u200b"],
  ...["a\u200db", "a\u200cb", "\u200e1", "1\u2028", "\u202ea", '"\u202e"', "\ufeff", "\ufeff1", "\ufeffa", "a\ufeff"],
  ...["e\u0301", "E\u0301x", "\u0301", "a \u0301b", "a_\u0301b", "1\u0301a", "1e\u0301", "'e\u0301", "a\ufe0f"],
  ...["1_\u0301", "0x1a\u0301", "0x1g\u0301", "1e3\u0301", "1.5_\u0301", "0b1_2 C#", "0b1a C#", "1.0e+ C#", '\'r"x"'],
  ...["\u0345a", "a\u0345B", "\ue000", "\u{10ffff}", "\u0378", "\u3164", "\uff9e", "\u1100\u1161", "#!a", "#![a]"],
];

export const AWKWARD_CELLS: readonly string[] = [...NUMBERS, ...QUOTED, ...CODE, ...NAMES, ...SPACED];

const FRAGMENTS = [
  ..."0119..eE__--+''\"\"##rrbcxoaAZ//*!\\ (){}\n\r\t",
  ...["0x", "0b", "r#", "u8", "f64", "true", "\\u{41}", "\\x7f", "é", "Σ", "ß", "日", "😀", "\u0301", "\xa0", "\ufeff"],
];

export const awkwardCell: fc.Arbitrary<string> = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...AWKWARD_CELLS) },
  { weight: 5, arbitrary: fc.string({ unit: fc.constantFrom(...FRAGMENTS), minLength: 1, maxLength: 6 }) },
  { weight: 1, arbitrary: fc.string({ unit: "grapheme", minLength: 1, maxLength: 2 }) },
);
