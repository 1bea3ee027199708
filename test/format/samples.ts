// Templates as the formatter lays them out. Each expands over the planets of the engine's tests.

export const SAMPLES: Record<string, string> = {
  "expressions, choices and named tables": `csv_table!(planets = "t.csv", order_by(moons desc), assert(moons >= -1, "{name} has {:+}", moons));
csv_table!(
    scaled = planets,
    compute(
        size = if moons > 100 && kind != "rocky" || name.len() > 20 {
            format!("{name} has many moons: {:04}", moons * 2)
        } else if !(moons > 1) {
            "none"
        } else {
            "few"
        },
        total = (moons * 1_000_000_000 + rings.or(0) * 1_000_000) * (name.len() - -1)
            + running_sum(moons) * 1_000
            - (1 << kind.len()),
    )
);

csv_template!(scaled, {
    pub const BITS: &[u32] = &[
        #rows {
            #({1 << name.len() | 1:#010x}), #comment("{name}: {}", -moons % 7)
            #comment("{size:>8}")
            #(0x{total & 0xFF:02X}),
        }
    ];
    pub const ODD: &str = #(
        "{}",
        (-1..=max(moons)).filter(|n| n % 2 == 1).map(|_| "x").join("")
    );
    #each group_by(kind) in_file_order {
        #if(index() == 0) {
            struct First;
        } #else #if(["rocky", "icy"].contains(kind)) {
            struct Solid;
        } #else #find(moons > 1000) {
            struct Crowded;
        } #else {
            struct Other;
        }
    }
    const A: u8 = #if(count() > 1) { #({if count() > 2 { 1 } else { -1 }}) } #else { 0 };
});

csv_template!(planets, #items(t in ["f32", "f64"]) {
    impl Float for #({t}) {}
});
`,
  "items, statements, fields, variants and arms": `//! Planets.

use std::{str, fmt};

csv_template!("t.csv", {
    #[derive(Debug, #each { #Type({kind}), })]
    pub enum Planet {
        #rows {
            /// A planet.
            #Type({name}) = #{moons}_u16,
        }
        Other {
            #each {
                #ident({kind}): u8,
            }
        },
    }

    #each(moons != 0) order_by(moons desc, {0}) {
        #having(kind != "") {} // Keeps all.
        #each(moons > 2) { #[inline] }
        #each(moons > 2) { pub } fn #ident(of_{name})(key: &str) -> Option<Moons> {
            #rows {
                if key == #("{kind}") {
                    return None;
                }
            }
            match key {
                #rows {
                    #("{name}") => Some(Moons {
                        #rows {
                            #ident({name}): #({moons}),
                        }
                    }),
                }
                _ => None,
            }
        }
    }
});
`,
  "lists and values": `csv_template!("t.csv", {
    use planets::{#each { #ident({name}), }};
    struct Row(#rows { pub #Type({name}), });
    const NAMES: &[&str] = &[#rows { #("{name}"), }];
    const ALL: &[Planet] = &[
        #rows {
            Planet {
                name: #("{name}"),
                rings: #find(rings != "") { #({rings}) } #else { 0 },
            },
        }
    ];
    fn f<#each { #Type({name}), }>(first: u8, #rows { #ident({name}): u8, }) -> u8 {
        match first {
            #rows {
                #({moons}) => #find(rings != "") {
                    rings_of(#("{name}"), #({rings}_u8))
                } #else {
                    no_rings()
                },
            }
        }
    }
});
`,
  "patterns and chains": `const TWICE: u32 = 2 * csv_template!("t.csv", { 0 #rows { + #({moons}) } });

csv_template!("t.csv", {
    fn f(x: u16) -> bool {
        let sum = #rows { #({moons}) + } 0;
        let sky = Sky::new()
            #rows { .with(#("{name}")) }
            .build();
        if x == 1 {
            one();
        } #rows {
            else if x == #({moons}) {
                other();
            }
        }
        matches!(x, #rows(moons != 0) { | #({moons}) })
    }
});
`,
  "long heads, and comments in them": `csv_template!(
    "t.csv", // From the almanac.
    // Not as Excel writes it.
    options(delimiter = ",", split_digits = false),
    pivot("moons"..="rings", key, value),
    {
        #each(
            name == "a name that no planet has, nor any moon"
                || kind == "rocky" && (key != "rings" || {"name"} == "Mars")
        ) in_file_order {
            const #CONST({name}_{key}): &str = #("{value}");
        }
    }
);

csv_template!("t.csv", #find(moons < -1) {
    struct Odd;
} #else {
    struct Even;
});
`,
  "steps, values and literals": `csv_template!(
    ["t.csv", "t.csv"],
    join(
        twin = "t.csv",
        options(trim = true, comment = "#"),
        name == twin.name
    ),
    compute(
        class = match kind { "rocky" | "icy" => "solid", _ => kind },
        slug = name
            .to_lowercase()
            .replace_regex(r"[^a-z0-9]+", "_")
            .trim_start_matches("_")
            .or("none")
    ),
    filter(!slug.is_empty() && !(moons == 1 || kind.contains("x"))),
    {
        #each order_by(moons.from_hex() desc) {
            #doc("{name}: {}", twin.kind.trim()) // As text.
            const #CONST({"name".trim()}): Planet = Planet {
                first: #('{}', slug.capture(r"^.")),
                rings: #option({rings}_u8),
                words: &[#items(word in class.split(" ")) { #(b"{word}"), }],
                class: Class::#Type({match kind {
                    "rocky" | "icy" => "terrestrial planet",
                    "gas giant" => "jovian planet",
                    _ => kind,
                }}),
            };
        }
    }
);
`,
  "tokens that rustfmt would add, drop or move": `use b::{z, a};
use a::{c};

#[derive(Clone)]
#[derive(Copy)]
pub struct Point {
    x: u8,
    y: u8
}

extern fn f(x: u8) -> u8 {
    let pair = Pair(
        ((x)),
        x.0 .1,
    );
    match x {
        | 0 => {
            1
        },
        1 =>
            a_function_with_a_long_name(the_first_argument, the_second_argument)
                + another_function(x),
        _ => return 2
    }
}
`,
};
