// A cell must mean its value wherever it stands: `-2` before `.pow(2)`, or `1 + 2` before `* 3`, needs parentheses.
import { comesApart, isBare, type Surround, surroundOf } from "../rust/precedence";
import { numberTypeOf } from "./cell-tokens";
import { type Flawed, type Renderer, textOf } from "./renderer";

/** Adds them to what `render` gives, or hands such a result to `instead`. `surrounds` are what may stand around it. */
export function keepingWhole(
  render: Renderer,
  surrounds: readonly Surround[],
  instead = (text: string): string | Flawed => `(${text})`,
): Renderer {
  if (surrounds.length === 0) return render;
  return (cells) => {
    const rendered = render(cells);
    const text = textOf(rendered);
    if (!surrounds.some((surround) => comesApart(text, surround))) return rendered;
    const whole = instead(text);
    return typeof rendered === "string" ? whole : { ...rendered, text: textOf(whole) };
  };
}

/** The same for each cell among the fixed texts of a substitution, as in `#({a} * {b})` and `#({v}_i32.pow(2))`. */
export function keepingCellsWhole(
  texts: readonly string[],
  rendererOf: (texts: readonly string[]) => Renderer,
): Renderer {
  const render = rendererOf(texts);
  if (numberTypeOf(texts)) return render;
  const suffixes = texts.slice(1).map((text) => /^\w*/.exec(text)![0]);
  const surrounds = suffixes.map((suffix, index) =>
    // After another cell, an operator is a binary one; at the start, it is a prefix.
    surroundOf((index > 0 ? "a" : "(") + texts[index]!, texts[index + 1]!.slice(suffix.length)),
  );
  if (surrounds.every(isBare)) return render;
  return (cells) => {
    const fitted = [...texts];
    cells.forEach((cell, index) => {
      if (!comesApart(cell, surrounds[index]!)) return;
      fitted[index] += "(";
      fitted[index + 1] = `${suffixes[index]})${fitted[index + 1]!.slice(suffixes[index]!.length)}`;
    });
    return fitted.every((text, index) => text === texts[index]) ? render(cells) : rendererOf(fitted)(cells);
  };
}
