// The URI of a preview carries that of its template, so each leads to the other without a registry.
import { posix } from "node:path";
import { Uri } from "vscode";

export const previewScheme = "csv-template-preview";

export function previewOf(template: Uri): Uri {
  const name = posix.basename(template.path).replace(/(\.rs)?(\.csvt)?$/, "");
  // The extension gives the tab its language.
  return Uri.from({ scheme: previewScheme, path: `/${name} (preview).rs`, query: template.toString() });
}

/** Nothing, unless `uri` is a preview. */
export function templateOf(uri: Uri): Uri | undefined {
  return uri.scheme === previewScheme ? Uri.parse(uri.query) : undefined;
}
