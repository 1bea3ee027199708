import path from "node:path";
import { canonical, findUp, realPath, withSlashes } from "../host/files/paths";

/** As git and GitHub name a file: from the root of its checkout. Outside any, from the current folder. */
export function repositoryPath(file: string): string {
  const real = canonical(realPath(file));
  const dotGit = findUp(path.dirname(real), ".git");
  return withSlashes(path.relative(dotGit ? path.dirname(dotGit) : realPath(process.cwd()), real));
}
