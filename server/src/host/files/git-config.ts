// Git's settings for one checkout, from all the places that git reads them from.
import { homedir } from "node:os";
import path from "node:path";
import picomatch from "picomatch";
import { realPath, withSlashes } from "./paths";

/** As many as git follows. */
const MAX_INCLUDE_DEPTH = 10;
const SYSTEM_FILE =
  process.platform === "win32" ? path.join(process.env.ProgramFiles ?? "", "Git/etc/gitconfig") : "/etc/gitconfig";
const HEADING = /\[([\w.-]+)(?:\s+"((?:[^"\\\n]|\\.)*)")?\]/.source;
const SETTING = /([a-z][a-z\d-]*)[ \t]*(?:=((?:\\[^]|"(?:\\[^]|[^"\\\n])*"|[^"\\#;\n])*))?/.source;
const ITEM = new RegExp(`[#;].*|${HEADING}|${SETTING}`, "gi");
const SHELL_QUOTED = /'((?:[^']|'\\['!]')*)'/.source;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", b: "\b", "\n": "" };

/** The name has its section and key in lower case. A key that stands alone has no value. */
type Setting = [name: string, value: string | undefined];

export interface GitFolders {
  /** The work tree, from which a relative path in a setting or a variable starts. */
  root: string;
  /** The `.git` folder of this work tree, and the one that all work trees share. */
  own: string;
  common: string;
}

export class GitConfig {
  /** All that were looked for, present or not. */
  readonly files = new Set<string>();
  readonly userFolder: string;
  private readonly home = process.env.HOME ?? homedir();
  private settings: Setting[] = [];

  constructor(
    private readonly folders: GitFolders,
    private readonly textOf: (file: string) => string,
  ) {
    this.userFolder = path.join(process.env.XDG_CONFIG_HOME || path.join(this.home, ".config"), "git");
    this.settings = this.readAll();
    // These ask about what the first reading has found.
    if (this.settings.some(([name]) => /^(?:extensions\.worktreeconfig$|includeif\.hasconfig:)/.test(name)))
      this.settings = this.readAll();
  }

  text(name: string): string | undefined {
    return this.settings.findLast(([known]) => known === name)?.[1];
  }

  isOn(name: string): boolean {
    const setting = this.settings.findLast(([known]) => known === name);
    return setting !== undefined && isTrue(setting[1] ?? "true");
  }

  /** A setting's path, with `~` for the home folder. */
  resolve(file: string, from = this.folders.root): string {
    return path.resolve(
      from,
      file.replace(/^~(?=\/|$)/, () => this.home),
    );
  }

  /** The weakest first. */
  private readAll(): Setting[] {
    const { GIT_CONFIG_NOSYSTEM = "", GIT_CONFIG_SYSTEM = SYSTEM_FILE, GIT_CONFIG_GLOBAL } = process.env;
    const { root, own, common } = this.folders;
    const ofUser = [path.join(this.userFolder, "config"), path.join(this.home, ".gitconfig")];
    const files = [
      ...(isTrue(GIT_CONFIG_NOSYSTEM) ? [] : [GIT_CONFIG_SYSTEM]),
      ...(GIT_CONFIG_GLOBAL === undefined ? ofUser : [GIT_CONFIG_GLOBAL]),
      path.join(common, "config"),
      ...(this.isOn("extensions.worktreeconfig") ? [path.join(own, "config.worktree")] : []),
    ];
    return [
      ...files.flatMap((file) => (file ? this.read(path.resolve(root, file), []) : [])),
      ...this.withIncludes(settingsOfEnvironment(), root, []),
    ];
  }

  private read(file: string, includers: readonly string[]): Setting[] {
    if (includers.includes(file) || includers.length > MAX_INCLUDE_DEPTH) return [];
    this.files.add(file);
    return this.withIncludes(settingsIn(this.textOf(file)), path.dirname(file), [...includers, file]);
  }

  private withIncludes(settings: readonly Setting[], folder: string, includers: readonly string[]): Setting[] {
    return settings.flatMap(([name, value]): Setting[] => {
      const include = /^include(?:if\.(.*))?\.path$/.exec(name);
      const isFollowed = include && value && (include[1] === undefined || this.holds(include[1], folder));
      return [[name, value], ...(isFollowed ? this.read(this.resolve(value, folder), includers) : [])];
    });
  }

  /** The condition of an `includeIf` in a file of `folder`. */
  private holds(condition: string, folder: string): boolean {
    const [, kind, glob] = /^(gitdir|gitdir\/i|onbranch|hasconfig:remote\.\*\.url):(.+)/.exec(condition) ?? [];
    if (!kind || !glob) return false;
    const matches = (pattern: string, texts: readonly string[]): boolean => {
      const options = { dot: true, nobrace: true, noextglob: true, nonegate: true, nocase: kind === "gitdir/i" };
      const isMatch = picomatch(pattern.replace(/[()|]/g, "\\$&").replace(/\/$/, "/**/*"), options);
      return texts.some((text) => isMatch(text));
    };
    const { own } = this.folders;
    if (kind === "onbranch")
      return matches(glob, /^ref: refs\/heads\/(.+)/.exec(this.textOf(path.join(own, "HEAD")))?.slice(1) ?? []);
    if (kind.startsWith("hasconfig")) {
      const urls = this.settings.flatMap(([name, url]) => (url && /^remote\..+\.url$/.test(name) ? [url] : []));
      return matches(glob, urls);
    }
    const start = /^[~.](?=\/)/.exec(glob)?.[0];
    const base = start && withSlashes(realPath(start === "~" ? this.home : folder)).replace(/[*?[\]]/g, "\\$&");
    const pattern = base ? base + glob.slice(1) : path.isAbsolute(glob) ? glob : `**/${glob}`;
    return matches(pattern, [own, realPath(own)].map(withSlashes));
  }
}

function isTrue(value: string): boolean {
  return /^(?:true|yes|on|[-+]?0*[1-9]\d*[kmg]?)$/i.test(value);
}

function settingsIn(text: string): Setting[] {
  const settings: Setting[] = [];
  let section = "";
  for (const [, heading, subsection, key, value] of text.replaceAll("\r\n", "\n").matchAll(ITEM)) {
    if (heading)
      section = heading.toLowerCase() + (subsection === undefined ? "" : `.${subsection.replace(/\\(.)/g, "$1")}`);
    if (!key) continue;
    const unquoted = value?.trim().replace(/"|\\([^])/g, (_, escaped: string = "") => ESCAPES[escaped] ?? escaped);
    settings.push([`${section}.${key.toLowerCase()}`, unquoted]);
  }
  return settings;
}

/** `GIT_CONFIG_PARAMETERS` is how `git -c` reaches a hook. */
function settingsOfEnvironment(): Setting[] {
  const { env } = process;
  const settings: Setting[] = [];
  for (let index = 0; index < Number(env.GIT_CONFIG_COUNT) && env[`GIT_CONFIG_KEY_${index}`]; index++)
    settings.push([env[`GIT_CONFIG_KEY_${index}`]!, env[`GIT_CONFIG_VALUE_${index}`]]);
  const parameters = (env.GIT_CONFIG_PARAMETERS ?? "").matchAll(
    new RegExp(`${SHELL_QUOTED}(?:=${SHELL_QUOTED})?`, "g"),
  );
  for (const [, name, value] of parameters) settings.push([name!, value?.replace(/'\\(.)'/g, "$1")]);
  return settings.map(([name, value]) => [name.replace(/^[^.]*|[^.]*$/g, (part) => part.toLowerCase()), value]);
}
