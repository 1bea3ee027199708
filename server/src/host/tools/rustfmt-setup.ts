// All that decides what rustfmt makes of a text.
import path from "node:path";
import { entriesOf } from "../files/listing";
import { ancestors, homeFolder, realPath } from "../files/paths";
import { isRegularFile, readTextIfPossible, stampOf } from "../files/read";
import { findProgram } from "./find";
import { crateAround, parseToml } from "./manifest";

const OUTSIDE_A_PACKAGE = "2021";
const CONFIG_NAMES = [".rustfmt.toml", "rustfmt.toml"];
const TOOLCHAIN_NAMES = ["rust-toolchain", "rust-toolchain.toml"];

export interface RustfmtSetup {
  program: string;
  /** Where it runs. `cargo fmt` gives it crate roots, so a `rustfmt.toml` further down has no effect. */
  folder: string;
  /** On its own, rustfmt would assume 2015. */
  edition: string;
  configFile?: string;
  /** What `configFile` says. */
  settings: Record<string, unknown>;
  /** Changes with any of these, and with the toolchain. Nothing if there is no such program. */
  fingerprint?: string;
}

/** How `cargo fmt` would format a file in `fileFolder`. Starts no process. */
export function rustfmtSetup(fileFolder: string): RustfmtSetup {
  const crate = crateAround(fileFolder);
  // A process knows only the real path of its folder, and looks upwards from that.
  const folder = realPath(crate?.folder ?? fileFolder);
  const configFile = filesIn([...ancestors(folder), ...personalFolders()], CONFIG_NAMES).find(isRegularFile);
  const config = configFile && readTextIfPossible(configFile);
  const settings = parseToml(config);
  const declared = crate ? crate.edition : settings.edition;
  const edition = typeof declared === "string" && /^\d{4}$/.test(declared) ? declared : OUTSIDE_A_PACKAGE;

  const program = process.env.RUSTFMT || "rustfmt";
  const file = findProgram(program);
  const stamps = (): string[] =>
    [file!, configFile ?? "", ...toolchainFiles(folder)].map((one) => `${one} ${stampOf(one)}`);
  const fingerprint = file && JSON.stringify([edition, config, process.env.RUSTUP_TOOLCHAIN, stamps()]);
  return { program, folder, edition, configFile, settings, fingerprint };
}

/** Where rustfmt looks when no folder above has settings. */
function personalFolders(): string[] {
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  const home = homeFolder();
  const system = process.platform === "darwin" ? path.join(home, "Library/Application Support") : XDG_CONFIG_HOME;
  const configs = (process.platform === "win32" ? APPDATA : system) ?? "";
  return [home, path.join(path.isAbsolute(configs) ? configs : path.join(home, ".config"), "rustfmt")];
}

/** The program is often a stand-in: these choose the real one, or are it. */
function toolchainFiles(folder: string): string[] {
  const rustup = process.env.RUSTUP_HOME || path.join(homeFolder(), ".rustup");
  const toolchains = path.join(rustup, "toolchains");
  const name = process.platform === "win32" ? "rustfmt.exe" : "rustfmt";
  return [
    ...filesIn(ancestors(folder), TOOLCHAIN_NAMES).filter(isRegularFile),
    path.join(rustup, "settings.toml"),
    ...entriesOf(toolchains).map((toolchain) => path.join(toolchains, toolchain.name, "bin", name)),
    findProgram("rustfmt") ?? "",
  ];
}

function filesIn(folders: string[], names: string[]): string[] {
  return folders.flatMap((folder) => names.map((name) => path.join(folder, name)));
}
