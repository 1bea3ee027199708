// Installs code-server for the editor suite, unless it is there already.
import { installCodeServer } from "./lib/code-server.mjs";

installCodeServer();
