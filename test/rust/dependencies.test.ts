// Nothing is written or run for a template among the sources that cargo has fetched.
import assert from "node:assert/strict";
import path from "node:path";
import { test, type TestContext } from "node:test";
import { POSIX, sandbox } from "../support/cli";
import { withClient } from "../support/lsp-client";
import { call, ENUM, packageOf, TABLE } from "./project";

async function fetched(t: TestContext, folder: string) {
  const files = Object.entries(packageOf(call(ENUM))).map(([name, text]) => [`${folder}/${name}`, text]);
  const box = sandbox(t, Object.fromEntries(files));
  await box.expect(`generate ${folder}`, 0);
  const spy = box.script("spy", `touch "${box.path("ran")}"`);
  return { box, spy, env: { CARGO_HOME: box.path("home"), CARGO: spy, RUSTFMT: spy } };
}

test("the CLI checks it, and refuses to change it", POSIX, async (t) => {
  const { box, env } = await fetched(t, "home/git/checkouts/shop-1/abc");
  const options = { env, cwd: "home/git/checkouts/shop-1/abc" };
  const stamps = () => ["rs", "csvt"].map((extension) => box.stamp(`${options.cwd}/src/faults.${extension}`));
  const before = stamps();
  await box.expect("check --cargo", 0, /belongs to a dependency, so cargo is not run/, options);
  await box.expect("generate", 0, /up to date/, options);
  await box.expect("fmt", 1, /cannot be written: it belongs to a dependency/, options);
  box.write({ [`${options.cwd}/src/faults.csv`]: `${TABLE}late,7\n` });
  await box.expect("generate --force", 1, /cannot be written: it belongs to a dependency/, options);
  assert.deepEqual([stamps(), box.list()], [before, ["home", "spy"]]);
});

test("so does the server, when it is opened, saved and asked about", POSIX, async (t) => {
  const folder = "home/registry/src/index/shop-0.1.0";
  const { box, spy, env } = await fetched(t, folder);
  const before = box.stamp(`${folder}/src/faults.rs`);
  await withClient(
    {},
    async (client) => {
      const template = path.relative(client.path("."), box.path(`${folder}/src/faults.csvt`));
      const generate = async () => (await client.command<{ state: string }>("generateFile", template)).state;
      client.open(template);
      assert.equal(await generate(), "unchanged");
      await client.request("textDocument/hover", client.at(template, "Clo$0ne"));
      await client.request("textDocument/formatting", { ...client.document(template), options: {} });
      client.save(template, call(ENUM.replace("Fault", "Flaw")));
      assert.equal(await generate(), "failed");
      await client.shutDown();
    },
    { env, initializationOptions: { rustAnalyzer: spy } },
  );
  assert.deepEqual([box.stamp(`${folder}/src/faults.rs`), box.list()], [before, ["home", "spy"]]);
});
