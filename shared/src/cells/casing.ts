export type Casing = "ident" | "CONST" | "Type";

const ASCII = /^[\0-\x7f]*$/;
let segmenter: Intl.Segmenter | undefined;

export function convertCase(text: string, casing: Casing, splitsDigits = true): string {
  const words = splitWords(text, splitsDigits);
  if (casing === "Type")
    return words.map(([first, ...rest]) => first!.toUpperCase() + rest.join("").toLowerCase()).join("");
  const convert = (word: string): string => (casing === "CONST" ? word.toUpperCase() : word.toLowerCase());
  return words.map((word) => convert(word.join(""))).join("_");
}

/** Words, each as its graphemes: a letter keeps its accents. */
function splitWords(text: string, splitsDigits: boolean): string[][] {
  const graphemes = ASCII.test(text)
    ? [...text]
    : Array.from((segmenter ??= new Intl.Segmenter()).segment(text), ({ segment }) => segment);
  const kinds = graphemes.map(kindOf).join("");
  // Without a break at digits, `Sha256Sum` still has two words, and `Q1` and `3PC` one.
  const wordEnd = splitsDigits ? /l(?=U)|U(?=Ul)|[lU](?=0)|0(?=[lU])/y : /l(?=U)|[U0](?=Ul)/y;
  const words: string[][] = [[]];
  graphemes.forEach((grapheme, index) => {
    if (kinds[index] !== "_") words.at(-1)!.push(grapheme);
    wordEnd.lastIndex = index;
    if (kinds[index] === "_" || wordEnd.test(kinds)) words.push([]);
  });
  return words.filter((word) => word.length > 0);
}

function kindOf(grapheme: string): "_" | "0" | "U" | "l" | "?" {
  if (grapheme === " " || grapheme === "-" || grapheme === "_") return "_";
  if (grapheme.length === 1 && grapheme <= "z") {
    return grapheme >= "a"
      ? "l"
      : grapheme >= "A" && grapheme <= "Z"
        ? "U"
        : grapheme >= "0" && grapheme <= "9"
          ? "0"
          : "?";
  }
  const upper = grapheme.toUpperCase();
  const lower = grapheme.toLowerCase();
  if (upper === lower) return "?";
  return grapheme === upper ? "U" : grapheme === lower ? "l" : "?";
}
