// Preloaded into a server: a path that holds FENCED_WORD is written to FENCE_LOG, and never reaches the system.
const fs = process.getBuiltinModule("node:fs");

const { FENCED_WORD, FENCE_LOG } = process.env;
const log = fs.openSync(FENCE_LOG, "a");
const { writeSync } = fs;

for (const owner of [fs.realpath, fs.realpathSync, fs.promises, fs]) {
  for (const [name, real] of Object.entries(owner)) {
    if (typeof real !== "function" || /^[A-Z]/.test(name)) continue;
    const guarded = (file, ...rest) => {
      if (!String(file).includes(FENCED_WORD)) return real(file, ...rest);
      writeSync(log, `${name} ${file}\n`);
      const error = Object.assign(new Error("fenced off"), { code: "ENOENT" });
      if (owner === fs.promises) return Promise.reject(error);
      throw error;
    };
    Object.defineProperty(owner, name, {
      value: Object.defineProperties(guarded, Object.getOwnPropertyDescriptors(real)),
    });
  }
}
