#!/usr/bin/env node
// The `csv-template` executable. Compiling the commands takes longer than running them on a small table, so this
// starts them from the bytecode that the build left, if that build ran on this very Node.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { Script } from "node:vm";

const filename = `${__dirname}/commands.js`;
const cache = `${__dirname}/commands-${process.version}-${process.platform}-${process.arch}.cache`;

// The build leaves only ASCII in it, which needs no decoding.
const script = new Script(`(function (require, __dirname) {${readFileSync(filename, "latin1")}\n})`, {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
// Only after a run does the bytecode hold the functions that a run needs.
if (process.env.CSV_TEMPLATE_WRITE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
(script.runInThisContext() as (load: NodeJS.Require, folder: string) => void)(require, __dirname);
