// The user's arguments and variables for cargo, in a form that means the same in whichever folder cargo runs.
import path from "node:path";
import { parseArgs } from "node:util";

export interface Flag {
  /** The long form if we know one, as in `--package`. */
  name: string;
  value?: string;
}

export interface CargoArguments {
  /** `+nightly`, for rustup. */
  toolchain?: string;
  flags: Flag[];
  /** What follows `--`. */
  forClippy: string[];
}

export const PACKAGE_FLAGS = ["--package", "--workspace", "--all", "--exclude", "--manifest-path"];
export const NAMED_TARGET_FLAGS = ["--bin", "--example", "--test", "--bench"];
export const TARGET_FLAGS = [
  "--lib",
  "--all-targets",
  ...NAMED_TARGET_FLAGS,
  "--bins",
  "--examples",
  "--tests",
  "--benches",
];

const PATH_FLAGS = ["--manifest-path", "--target-dir", "--lockfile-path", "--artifact-dir"];
const VALUE_FLAGS = [
  ...PATH_FLAGS,
  ...NAMED_TARGET_FLAGS,
  "--exclude",
  "--target",
  "--profile",
  "--config",
  "--color",
  "--message-format",
];
const OPTIONS = {
  ...Object.fromEntries(VALUE_FLAGS.map((name) => [name.slice(2), { type: "string" } as const])),
  package: { type: "string", short: "p" },
  features: { type: "string", short: "F" },
  jobs: { type: "string", short: "j" },
  Z: { type: "string", short: "Z" },
  release: { type: "boolean", short: "r" },
  quiet: { type: "boolean", short: "q" },
} as const;
/** We read what cargo prints, and set these ourselves. */
const OUR_FLAGS = ["--message-format", "--color", "--keep-going"];
const ADDITIVE_FLAGS = ["--features", "--config", "-Z"];
/** The flags of each list make one choice. */
const CHOICES = [PACKAGE_FLAGS, TARGET_FLAGS, ["--profile", "--release"], ["--quiet", "--verbose", "-v"]];

const FOLDER_VARIABLE = /^(?:CARGO_(?:HOME|(?:BUILD_)?TARGET_DIR|BUILD_BUILD_DIR)|RUSTUP_HOME|CLIPPY_CONF_DIR)$/;
const PROGRAM_VARIABLE = /^(?:(?:CARGO_BUILD_)?RUSTC(?:(?:_WORKSPACE)?_WRAPPER)?|CARGO_TARGET_\w+_LINKER)$/;

/** Relative paths in `args` start from `folder`. What we do not know is kept, for cargo to judge. */
export function parseArguments(args: readonly string[], folder: string): CargoArguments {
  const toolchain = args[0]?.startsWith("+") ? args[0] : undefined;
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const own = args.slice(toolchain ? 1 : 0, end);
  const { tokens } = parseArgs({ args: own, options: OPTIONS, strict: false, tokens: true });
  const flags = tokens.flatMap((token): Flag[] => {
    if (token.kind !== "option") return [{ name: own[token.index]! }];
    const name = token.name.length > 1 ? `--${token.name}` : token.rawName;
    // `-p=shop` is `-p shop` to cargo.
    const value = token.value?.replace(/^=/, "");
    if (value === undefined) return [{ name }];
    if (name === "--features") return (value.match(/[^\s,]+/g) ?? []).map((feature) => ({ name, value: feature }));
    return [{ name, value: withAbsolutePath(name, value, folder) }];
  });
  return { toolchain, flags: flags.filter(({ name }) => !OUR_FLAGS.includes(name)), forClippy: args.slice(end + 1) };
}

/** Where both make the same choice, that of `given` holds. */
export function mergeArguments(stored: CargoArguments, given: CargoArguments): CargoArguments {
  const isOverruled = ({ name }: Flag): boolean =>
    !ADDITIVE_FLAGS.includes(name) && hasFlag(given.flags, CHOICES.find((choice) => choice.includes(name)) ?? [name]);
  return {
    toolchain: given.toolchain ?? stored.toolchain,
    flags: [...stored.flags.filter((flag) => !isOverruled(flag)), ...given.flags],
    forClippy: [...stored.forClippy, ...given.forClippy],
  };
}

export function hasFlag(flags: readonly Flag[], names: readonly string[]): boolean {
  return flags.some(({ name }) => names.includes(name));
}

export function wordsOf({ name, value }: Flag): string[] {
  return value === undefined ? [name] : [name, value];
}

/** `added`, and those of our own variables that hold a path, which starts from `folder`. */
export function variablesFor(added: Record<string, string>, folder: string): Record<string, string> {
  const paths = Object.entries({ ...process.env, ...added }).filter(
    ([name, value = ""]) =>
      (FOLDER_VARIABLE.test(name) && value !== "") ||
      (PROGRAM_VARIABLE.test(name) && path.basename(value) !== value) ||
      (name === "CARGO_BUILD_TARGET" && value.endsWith(".json")),
  );
  return { ...added, ...Object.fromEntries(paths.map(([name, value]) => [name, path.resolve(folder, value!)])) };
}

function withAbsolutePath(flag: string, value: string, folder: string): string {
  const isPath =
    PATH_FLAGS.includes(flag) ||
    (flag === "--target" && value.endsWith(".json")) ||
    (flag === "--config" && !value.includes("="));
  if (isPath) return path.resolve(folder, value);
  const setting = flag === "--config" && /^(build\.(?:target|build)-dir)\s*=\s*["']([^"'{]+)["']$/.exec(value);
  return setting ? `${setting[1]}=${JSON.stringify(path.resolve(folder, setting[2]!))}` : value;
}
