//! `out! { … }` expands to nothing, and prints the tokens that rustc hands it as one line of JSON.
use proc_macro::{Delimiter, Spacing, Span, TokenStream, TokenTree};

#[proc_macro]
pub fn out(input: TokenStream) -> TokenStream {
    let mut tokens = Vec::new();
    flatten(input, &mut tokens);
    let file = json(&Span::call_site().file());
    println!(r#"{{"file":{file},"tokens":[{}]}}"#, tokens.join(","));
    TokenStream::new()
}

fn flatten(stream: TokenStream, tokens: &mut Vec<String>) {
    let entry = |text: &str, joint: bool| format!(r#"{{"text":{},"isJoint":{joint}}}"#, json(text));
    for tree in stream {
        match tree {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::None => ("«", "»"),
                };
                tokens.push(entry(open, false));
                flatten(group.stream(), tokens);
                tokens.push(entry(close, false));
            }
            TokenTree::Punct(punct) => {
                tokens.push(entry(&punct.to_string(), punct.spacing() == Spacing::Joint))
            }
            other => tokens.push(entry(&other.to_string(), false)),
        }
    }
}

fn json(text: &str) -> String {
    let escaped: String = text
        .encode_utf16()
        .map(|unit| match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
            _ => format!("\\u{unit:04x}"),
        })
        .collect();
    format!("\"{escaped}\"")
}
