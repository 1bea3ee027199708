// Each command is loaded only when it runs, since most runs are over in a few hundredths of a second.
import { Command, CommanderError, Option } from "commander";
import { version } from "../../../package.json";
import { codeOf, reasonOf } from "../host/files/read";
import type { CheckFlags } from "./check";
import type { FmtFlags } from "./fmt";
import type { GenerateFlags } from "./generate";
import { Exit, say, UsageError } from "./terminal";

const EXIT_STATUS = "Exit status: 0 if all is well, 1 if errors were found, 2 for wrong usage.";

type Example = [commandLine: string, effect: string];

/** By command. The first of each also stands in the general help. */
const EXAMPLES: Record<string, Example[]> = {
  new: [
    ["new data/planets.csv", "write src/planets.csvt and .rs"],
    ["new planets.csv core/src", "put the template into core/src"],
  ],
  init: [["init", "set this package up for merges and CI"]],
  expand: [["expand src/planets.csvt", "print the Rust code of one template"]],
  check: [
    ["check --deny-warnings", "fail on any error or warning"],
    ["check --cargo=clippy", "also run clippy"],
  ],
  generate: [
    ["generate", "update all generated files"],
    ["generate --check", "in CI: fail if one is stale"],
    ["generate --check --diff", "also print a patch for git apply"],
    ["generate --watch", "update them after each save"],
  ],
  fmt: [["fmt src", "format the templates under src"]],
  lsp: [["lsp --stdio", "the command that an editor starts"]],
};

const { ours, forCargo } = splitArguments(process.argv.slice(2));

const program = new Command("csv-template")
  .description("Turn CSV tables into Rust through csv_template! templates.")
  .version(version)
  .showHelpAfterError("Run `csv-template --help` for usage.")
  .addHelpText("after", () => `${examples(...Object.values(EXAMPLES).map(([first]) => first!))}\n\n${EXIT_STATUS}`)
  .exitOverride();

program
  .command("new")
  .description("write a template for a table, generate it, and add its mod line")
  .argument("<table>", "a CSV file, or a table with another separator")
  .argument("[folder]", "where the template goes (default: the crate's src folder)")
  .action(async (table: string, folder?: string) => {
    process.exitCode = await (await import("./new")).runNew(table, folder);
  });

program
  .command("init")
  .description(
    "set a Cargo package up for a team: make generated files merge, and add a test that fails when one is stale",
  )
  .argument("[folder]", "a folder of the Cargo package (default: the current folder)")
  .action(async (folder?: string) => {
    process.exitCode = await (await import("./init")).runInit(folder);
  });

program
  .command("expand")
  .description("print the Rust code that a template gives")
  .argument("<file>", "a .csvt template, or a .rs file that calls csv_template!")
  .action(async (file: string) => {
    process.exitCode = (await import("./expand")).runExpand(file);
  });

program
  .command("check")
  .description("report problems in templates and their tables (to find stale files, use generate --check)")
  .argument("[paths...]", ".csvt files, .rs files and folders (default: the current folder)")
  .addOption(
    new Option("--format <format>", "how to print diagnostics").choices(["human", "json", "github"]).default("human"),
  )
  .option("--deny-warnings", "fail on warnings too")
  .addOption(
    new Option("--cargo <tool>", "also run cargo, and report its errors on templates and cells").choices([
      "check",
      "clippy",
    ]),
  )
  .usage("[options] [paths...] [-- cargo arguments]")
  .configureHelp({ optionTerm: ({ flags }) => flags.replace("--cargo <tool>", "--cargo[=clippy]") })
  .action(async (paths: string[], flags: CheckFlags) => {
    process.exitCode = await (await import("./check")).runCheck(paths, flags, forCargo);
  });

program
  .command("generate")
  .description("write the Rust file of each template: name.csvt gives name.rs, in the same folder")
  .argument("[paths...]", ".csvt files and folders (default: the current folder)")
  .addOption(
    new Option("--check", "write nothing, and fail if a generated file is missing, stale or edited").conflicts([
      "watch",
      "force",
    ]),
  )
  .option("--diff", "with --check: print a patch that updates the generated files")
  .addOption(
    new Option("--format <format>", "with --check: how to print problems")
      .choices(["human", "github"])
      .default("human"),
  )
  .option("--watch", "generate again whenever a template or table changes")
  .option("--force", "also overwrite files that were edited, or that csv-template did not generate")
  .action(async (paths: string[], flags: GenerateFlags) => {
    process.exitCode = await (await import("./generate")).runGenerate(paths, flags);
  });

program
  .command("fmt")
  .description("format templates, as rustfmt formats Rust")
  .argument("[paths...]", ".csvt files and folders (default: the current folder)")
  .option("--check", "write nothing, and fail if a template would change")
  .action(async (paths: string[], flags: FmtFlags) => {
    process.exitCode = await (await import("./fmt")).runFmt(paths, flags);
  });

program
  .command("lsp")
  .description("run the language server")
  .requiredOption("--stdio", "speak the protocol on standard input and output")
  .addOption(new Option("--clientProcessId <pid>").hideHelp())
  .action(() => {
    // The server is a bundle of its own, which the extension starts too.
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    require(`${__dirname}/server.js`);
  });

for (const command of program.commands) command.addHelpText("after", () => examples(...EXAMPLES[command.name()]!));

// A reader that has seen enough, such as `head`, is no failure. The run goes on, so that its status stays true.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (codeOf(error) === "EPIPE") return;
    if (stream === process.stdout) say(`The output cannot be written: ${reasonOf(error)}.`, "error");
    process.exit(Exit.errors);
  });
}

program.parseAsync(ours, { from: "user" }).catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? Exit.fine : Exit.usage;
  else {
    say(`${reasonOf(error)}.`, "error");
    process.exitCode = error instanceof UsageError ? Exit.usage : Exit.errors;
  }
});

/** `--cargo` takes a value only after `=`, so that a path can follow it. With it, what follows `--` is cargo's. */
function splitArguments(all: readonly string[]): { ours: string[]; forCargo: string[] } {
  const end = all.includes("--") ? all.indexOf("--") : all.length;
  const options = all.slice(0, end).map((argument) => (argument === "--cargo" ? "--cargo=check" : argument));
  const runsCargo = options.some((argument) => argument.startsWith("--cargo="));
  return runsCargo ? { ours: options, forCargo: all.slice(end + 1) } : { ours: [...all], forCargo: [] };
}

function examples(...list: Example[]): string {
  const width = Math.max(...list.map(([commandLine]) => commandLine.length));
  const lines = list.map(([commandLine, effect]) => `  csv-template ${commandLine.padEnd(width)}  # ${effect}`);
  return `\nExamples:\n${lines.join("\n")}`;
}
