import path from "node:path";
import { parse } from "smol-toml";
import { ancestors } from "../files/paths";
import { readTextIfPossible } from "../files/read";

const OUTSIDE_A_PACKAGE = "2021";

interface Toml {
  edition?: unknown;
  package?: { edition?: unknown; workspace?: unknown };
  workspace?: { package?: { edition?: unknown } };
}

/** The edition that `cargo fmt` would give rustfmt, which on its own assumes 2015. */
export function editionOf(folder: string): string {
  const edition = declaredEdition(folder);
  return typeof edition === "string" && /^\d{4}$/.test(edition) ? edition : OUTSIDE_A_PACKAGE;
}

function declaredEdition(folder: string): unknown {
  const own = tomlsAbove(folder, "Cargo.toml").find(({ toml }) => toml.package);
  if (!own) return tomlsAbove(folder, ".rustfmt.toml", "rustfmt.toml")[0]?.toml.edition;
  const { edition = "2015", workspace } = own.toml.package!;
  if (typeof edition !== "object") return edition;
  const start = path.resolve(own.folder, typeof workspace === "string" ? workspace : ".");
  return tomlsAbove(start, "Cargo.toml").find(({ toml }) => toml.workspace)?.toml.workspace?.package?.edition;
}

/** Nearest first. A broken one is left for cargo or rustfmt to report. */
function tomlsAbove(start: string, ...names: string[]): { folder: string; toml: Toml }[] {
  return ancestors(start).flatMap((folder) =>
    names.flatMap((name) => {
      const text = readTextIfPossible(path.join(folder, name));
      try {
        return text === undefined ? [] : [{ folder, toml: parse(text) }];
      } catch {
        return [];
      }
    }),
  );
}
