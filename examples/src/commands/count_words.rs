pub fn run(input: &str) -> String {
    input.split_whitespace().count().to_string()
}
