//! Answers what the `regex` crate makes of a pattern, a text and a replacement: one case a line, each part in hex.
use regex::Regex;
use std::io::{stdin, BufRead};

fn decode(hex: &str) -> String {
    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
    String::from_utf8((0..hex.len()).step_by(2).map(byte).collect()).unwrap()
}

fn encode(text: &str) -> String {
    text.bytes().map(|byte| format!("{byte:02x}")).collect()
}

fn main() {
    let mut last: Option<(String, Option<Regex>)> = None;
    for line in stdin().lock().lines() {
        let parts: Vec<String> = line.unwrap().split(' ').map(decode).collect();
        let [pattern, text, replacement] = &parts[..] else { panic!("a case has three parts") };
        if last.as_ref().is_none_or(|(source, _)| source != pattern) {
            last = Some((pattern.clone(), Regex::new(pattern).ok()));
        }
        let Some((_, Some(regex))) = &last else {
            println!("refused");
            continue;
        };
        print!("{}", encode(&regex.replace_all(text, replacement.as_str())));
        for group in regex.captures(text).iter().flat_map(|groups| groups.iter()) {
            print!(" {}", group.map_or("-".into(), |found| encode(found.as_str())));
        }
        println!();
    }
}
