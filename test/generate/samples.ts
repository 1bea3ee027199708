// Rust as templates print it: valid, but not as rustfmt would have it.
const LONG = "a_rather_long_function_name(first_argument_of_the_call, second_argument_of_the_call, 1234567)";

export const SAMPLES: Record<string, string> = {
  "leading pipes": `fn f(c: C) -> u8 { match c { | C::A | C::B => 1, | C::D => { 2 } | C::E => { g(); 3 }
    #[cfg(unix)] | C::F => 4, /* why */ | C::G => 5, | (1, 2) => 6, _ => 0 } }
    fn g(c: C) -> bool { if let | C::A | C::B = c { return true } matches!(c, | C::A | C::B) }`,
  "match arms": `fn f(c: u8) -> u8 { match c { 0 => { 1 }, 1 => ${LONG}, 2 => { ${LONG} } 3 => {{ 4 }} 4 => {},
    5 => match c { 0 => 1, _ => 2 }, 6 => { match c { _ => 2 } } 7 => if c > 1 { ${LONG} } else { 2 },
    8 => S { a: 1, }, 9 => unsafe { g() }, 10 => { g(); }, 11 => (), 12 => { (1,) } 13 => {{ g(); 1 }}
    14 => { vec![1, 2,] } 15 if c > 1 && ${LONG} => "a string that is long enough to be moved to a line of its own, or nearly",
    16 => { |x| x } 17 => { [0; 4] } 18 => loop { g() }, _ => { -1 } } }`,
  jumps: `fn f(c: u8) -> u8 { loop { match c { 0 => return ${LONG}, 1 => { return 1 } 2 => { break } 3 => continue,
    4 => { return S { a: [0; 4] }; } 5 => { g(); return [${"1234567, ".repeat(200)}] } _ => break 'outer, }
    let Some(a) = g() else { return 0 }; let Some(a) = ${LONG} else { continue }; if a { break } } }`,
  closures: `fn f() { let a = |x| { x + 1 }; let b = |x| ${LONG}; let c = || { ${LONG} }; let d = |x: u8| -> u8 { x };
    v.iter().map(|x| { x.0 }).filter(|x| ${LONG} && ${LONG}).for_each(move |x| { g(x); });
    g(|x| match x { 1 => 2, _ => 3 }, |x| { if x { 1 } else { 2 } }, || {}, |a| { |b| a + b }, |x| { (x,) });
    let e = |x| if x { ${LONG} } else { 2 }; let h = |x| { S { x } }; let i = || { return 1 }; g(|x| for y in x { g(y) }); }`,
  tuples: `const A: (u8,) = (1,); const B: (u8, u8,) = (1, 2,); const C: &[(u8,)] = &[(1,), (${LONG},),];
    struct S(u8,); struct T(pub (u8,), pub AVeryLongTypeName<AnotherVeryLongTypeName, YetAnotherVeryLongTypeName>);
    fn f((a,): (u8,),) -> (u8,) { let (b,) = g((a,),); h::<u8>(${LONG}); x.0(${LONG}); g()?(${LONG});
    let c = (S { a: 1, b: 2 },); let d = (S { a: ${LONG} },); let e: (Map<A, B,>,) = ((1, 2),); x.0.1 + x.0 .1; return (b,) }`,
  "doubled parentheses": `const A: u8 = ((1)); const B: u8 = (((1 + 2)) * 3); const C: u8 = f(((1)), ((1, 2)), (((1),)));`,
  "trailing commas": `enum E { A, B(u8,), C { a: u8, }, D = 4 } struct S<A, B,> { a: A, b: B }
    const A: [u8; 3] = [1, 2, 3,]; const B: [S; 2] = [S { a: ${LONG}, ..D }, S { a: 1, b: 2, },];
    fn f<AVeryLongTypeParameter: Clone, AnotherVeryLongTypeParameter: Clone, AThirdLongTypeParameter: Clone>(a: A, b: B) {
    let S { a, b, } = s; let S { a, .. } = s; println!("{} {}", ${LONG}, 2,); assert_eq!(${LONG}, 2); }
    type F = fn(AVeryLongTypeName<AnotherVeryLongTypeName, YetAnotherVeryLongTypeName>) -> Box<dyn Fn(u8,) -> u8>;`,
  "use order": `//! Docs.
    #![allow(unused)]
    use z::b; use a::{z, self, c::{e, d,}, B}; pub use m::*; use k::{one}; use l::{self}; use q::{}; use r::s as s;
    #[cfg(any(unix, windows,))] use c::d; pub(crate) use b::x as y; use ::g::h; use self::n::{self as o, p};
    fn f() { use b::c; use a::d; g() } mod inner { use z::a; use super::*; }`,
  "mod order": `extern crate z; extern crate a as b;\n\nmod z; pub mod b;\n/// About a.\nmod a; #[cfg(test)] mod c; mod d { mod y; mod x; }`,
  "comments on declarations": `use z::a; // last\n// about b\nuse b::c;\nuse a::{\n y, // why\n x,\n}; // first\n\n// next\nfn f() {}`,
  derives: `#[derive(Debug,)] #[derive(Clone, Copy)] #[derive(serde::Serialize)] #[repr(u8)] #[derive(Eq)] enum E { A }
    #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default, Serialize, Deserialize, Arbitrary)] struct S;`,
  "where clauses": `fn f<T>(t: T) where T: Clone {} fn g<T>() -> T where T: Clone + Copy, u8: Into<T>, { h() }
    struct S<T>(T) where T: Copy,; impl<T> A for S<T> where T: Copy { type B<U> = U where U: Copy,; }
    trait A { fn f<T>() where T: Copy,; } fn h() where {} fn i<T: Copy + Clone +>() where T: Eq +, {}`,
  comments: `// one   \n/* two\n        lines */ /** doc\n     * more */ enum E { A /* a */, B, // b\n /// c  \n C // d\n }
    fn f(a: u8 /* e */, b: u8 // f\n) -> u8 { match a { 0 => 1 /* g */, 1 => { // h\n 2 } // i\n _ => 3 // j\n } } // end`,
  literals: `const A: &str = "a, ) use x; // no"; const B: &str = r#"two\n   lines"#; const C: char = ',';
    const D: f64 = 1. + 1.50e3 + 0xFF as f64; const E: &str = "one \\\n     two"; const F: &[u8] = b"}"; const G: R = 1. ..2.;`,
  "other spellings": `extern fn f() {} extern { fn g(); } pub(in crate) struct S<>; pub(in super) use a::b; pub(in a::b) fn k() {}
    fn h() { let a: Vec::<u8> = vec!(1, 2); let b = vec!{0; 4};; g::<>(); ; struct T {}; for a in b { g() }; }`,
  macros: `macro_rules! m { ($a:expr) => ($a + 1); ($($a:expr),*) => { g($($a),*); }; () => {{ 1 }} }
    m! { a, b, } m!(${LONG}, 2); thread_local! { static A: u8 = 1; }`,
};
