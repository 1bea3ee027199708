import { finish } from "../../shared/src/toolkit";
import { canonical } from "../../server/src/host/files/paths";
import { type Checked, Project } from "../../server/src/host/files/project";
import type { Sandbox } from "../support/cli";

/** A file of the sandbox as the host spells it. */
export function fileIn(box: Sandbox, name: string): string {
  return canonical(box.path(name));
}

/** Checks a template that prints the `name` column of `source`, as if it were saved as `template`. */
export function checkSource(box: Sandbox, source: string, template = "a.csvt", project = new Project()): Checked {
  return finish(project.check(fileIn(box, template), `csv_template!(${source}, #each { #ident({name}) });`));
}
