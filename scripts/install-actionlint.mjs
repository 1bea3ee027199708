// Installs actionlint for the docs suite, unless it is there already. It needs micromamba.
import { installActionlint } from "./lib/downloads.mjs";

installActionlint();
