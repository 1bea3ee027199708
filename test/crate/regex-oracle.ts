// Asks the real `regex` crate. It is compiled once, and then answers any number of cases in one run.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { writeIfChanged } from "./build";

const PROJECT = path.resolve(__dirname, "../../.cache/regex-oracle");
const MANIFEST = `[package]
name = "oracle"
version = "0.0.0"
edition = "2021"

[[bin]]
name = "oracle"
path = "oracle.rs"

[dependencies]
regex = { version = "=1.13.2", default-features = false, features = ["std", "unicode"] }

[profile.dev]
debug = false

[workspace]
`;

export interface RegexCase {
  pattern: string;
  text: string;
  replacement: string;
}

export interface RegexAnswer {
  replaced: string;
  /** Of the first match, the whole one first. Empty if there is none. */
  groups: (string | undefined)[];
}

/** Nothing for a pattern that the crate refuses. */
export function askRegex(cases: readonly RegexCase[]): (RegexAnswer | undefined)[] {
  mkdirSync(PROJECT, { recursive: true });
  writeIfChanged(path.join(PROJECT, "Cargo.toml"), MANIFEST);
  writeIfChanged(path.join(PROJECT, "oracle.rs"), readFileSync(path.join(__dirname, "regex-oracle.rs"), "utf8"));
  const encode = (text: string): string => Buffer.from(text).toString("hex");
  const input = cases.map(
    ({ pattern, text, replacement }) => `${[pattern, text, replacement].map(encode).join(" ")}\n`,
  );
  const output = execFileSync("cargo", ["run", "--quiet", "--target-dir=target"], {
    cwd: PROJECT,
    input: input.join(""),
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  return output.split(/\r?\n/, cases.length).map((line) => {
    if (line === "refused") return undefined;
    const [replaced, ...groups] = line
      .split(" ")
      .map((hex) => (hex === "-" ? undefined : Buffer.from(hex, "hex").toString()));
    return { replaced: replaced!, groups };
  });
}
