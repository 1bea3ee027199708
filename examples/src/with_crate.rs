//! The csv-codegen crate expands this call when the project is compiled. The editor previews and checks it.

use csv_codegen::csv_template;

csv_template!("planets.csv", {
    pub fn moons(planet: &str) -> Option<u16> {
        match planet {
            #each {
                #("{name}") => Some(#({moons}_u16)),
            }
            _ => None,
        }
    }
});

// Without this, cargo would not rebuild when only the table changes.
const _: &[u8] = include_bytes!("planets.csv");
