// Follows the README and the tutorial as a reader would. A block marked with a path is saved there, or compared if it
// is a generated file. Each `$` line of a `console` block is run. It must print what follows it, and fail if that has
// an error.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import path from "node:path";
import { after, describe, test } from "node:test";
import manifest from "../../package.json";
import { POSIX } from "../support/cli";
import { findActionlint, needs } from "../support/prerequisites";
import { Machine } from "./machine";
import { blocksOf, CLONE, page, root } from "./pages";

const WORKFLOW = blocksOf(page("docs/tutorial.md")).find(({ language }) => language === "yaml");
const TOOLS = POSIX.skip ? POSIX : needs("git", "cargo", "rustfmt");

function newMachine(): Machine {
  const machine = new Machine();
  after(() => machine.dispose());
  return machine;
}

function follow(name: string, machine: Machine): void {
  for (const { language, mark, content } of blocksOf(page(name))) {
    if (content.startsWith("// @generated")) assert.match(machine.read(machine.here(mark)), patternOf(content));
    else if (mark) machine.write({ [machine.here(mark)]: content });
    else if (language === "console") {
      for (const [, typed, shown] of content.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        const line = typed.replace(CLONE, machine.path("clone"));
        if (/^error/m.test(shown)) machine.fails(line, patternOf(shown));
        else machine.passes(line, patternOf(shown));
      }
    }
  }
}

/** `…` stands for any text. */
function patternOf(shown: string): RegExp {
  const parts = shown.trimEnd().split("…");
  return new RegExp(`^${parts.map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("[^]*")}\\s*$`);
}

/** Packs the bundles as they are. `npm pack` in the checkout would build them anew, under the other tests. */
function pack(machine: Machine): void {
  cpSync(path.join(root, "dist"), machine.path("clone/dist"), { recursive: true });
  machine.write({ "clone/package.json": JSON.stringify({ ...manifest, scripts: {} }) });
  machine.passes("(cd clone && npm pack)");
}

/** Runs the workflow's commands on a new machine, with the shells that GitHub uses, until one fails. */
function runWorkflow(repository: string): { runner: Machine; failure?: string } {
  const runner = newMachine();
  runner.remove("bin/csv-template");
  runner.passes(`git clone --quiet '${repository}' checkout && cd checkout`);
  for (const step of WORKFLOW.content.split(/^ +- /m)) {
    const command = /\brun: (.*)/.exec(step)?.[1];
    if (!command) continue;
    const flags = step.includes("shell: bash") ? "-eo pipefail" : "-e";
    const { status, output } = runner.type(`set ${flags}; ${command}`, { CI: "true", npm_config_prefix: runner.root });
    if (status !== 0) return { runner, failure: output };
  }
  return { runner };
}

test("the README takes a crate to a passing test", TOOLS, () => {
  const machine = newMachine();
  machine.passes("cargo new solar && cd solar");
  follow("README.md", machine);
  machine.edit("solar/src/main.rs", (text) => `mod planets;\n${text}const _: u16 = planets::MARS_MOONS;\n`);
  machine.passes("cargo test", /generated_files_are_up_to_date \.\.\. ok/);
});

describe("the tutorial", TOOLS, () => {
  const machine = newMachine();

  test("does what it shows", () => {
    pack(machine);
    follow("docs/tutorial.md", machine);
    machine.passes("git status --porcelain", /^$/);
    machine.passes("csv-template fmt --check");
  });

  test("ends in a CI that passes", () => assert.equal(runWorkflow(machine.path("solar")).failure, undefined));

  test("ends in a CI that shows a forgotten cell, and offers the patch", () => {
    machine.edit("solar/data/planets.csv", (text) => text.replace("274", "275"));
    machine.passes("git commit --all --message 'Count again'");
    const { runner, failure } = runWorkflow(machine.path("solar"));
    assert.match(failure, /^::error file=data\/planets\.csv,line=5,endLine=5,col=8,/m);
    const artifact = runner.path(runner.here(/\bpath: (.*)/.exec(WORKFLOW.content)[1]));
    machine.passes(`git apply '${artifact}' && csv-template generate --check`);
  });
});

test("actionlint passes the workflow", POSIX.skip ? POSIX : needs("actionlint"), () => {
  const machine = newMachine();
  machine.write({ "ci.yml": WORKFLOW.content, "wrong.yml": WORKFLOW.content.replace("id: generated", "id: other") });
  machine.passes(`'${findActionlint()}' ci.yml`, /^$/);
  machine.fails(`'${findActionlint()}' wrong.yml`, /"generated" is not defined/);
});
