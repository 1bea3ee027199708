import path from "node:path";
import { homeFolder, isInside, realPath } from "./paths";

/** Whether `file` is among the sources that cargo has fetched. All projects share them, so we write and run nothing there. */
export function isInCargoHome(file: string): boolean {
  const real = realPath(file);
  // An editor may lack the variable that the user's shell has, and the other way round.
  return [process.env.CARGO_HOME, path.join(homeFolder(), ".cargo")].some(
    (home) =>
      home && ["registry/src", "git/checkouts"].some((name) => isInside(realPath(path.resolve(home, name)), real)),
  );
}

export function refuseInCargoHome(file: string): void {
  if (isInCargoHome(file)) throw new Error("it belongs to a dependency that cargo has fetched");
}
