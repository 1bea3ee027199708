pub fn run(input: &str) -> String {
    format!("Hello, {input}!")
}
