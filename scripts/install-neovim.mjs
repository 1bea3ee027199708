// Installs a current Neovim for the neovim suite, unless it is there already.
import { installNeovim } from "./lib/downloads.mjs";

installNeovim();
