// Whether text that is no UTF-8 reads well as Windows-1252, and what else it may be in.
import iconv from "iconv-lite";

export interface Reading {
  encoding: string;
  /** The doubtful cell in this encoding. */
  sample: string;
}

/** What Windows-1252 makes of text in another code page: holes, runs of accents, or symbols inside words. */
export const NOT_WESTERN = /\ufffd|[^\0-\x7f\xa0]{4}|[a-z][‚ƒ„†‡ˆ‰Š‹ŒŽ˜›Ÿ¢¤¥¡£¹][a-z]|[a-z][‚ŽŸ]|[a-z]³[a-z]/u;

/** What Western European text has only rarely. */
const RARELY_WESTERN = [
  // A capital or a symbol where a small letter belongs, as in `KŠse` and `K”ln`.
  /[a-z][ŠŒŽŸÀ-ÖØ-Þ](?![A-Z])|[A-Z][ŠŒŽŸÀ-ÖØ-Þ][a-z]{2}/,
  /[A-Za-z][‚ƒ„†‡ˆ‰‹“”•˜™›¡-¥§¨ª¬¯¶¸-¼¾¿³÷][a-z]|[a-z][ƒ„ˆ˜¡¤¿¯¸]|(?<![A-Za-z\d])[ƒ£¥¯ˆ˜¸×][a-zà-ÿ]{2}/,
  /[a-z]{2}[–—][a-z](?![a-z])/,
  // A word of nothing but accents, as a short one in another alphabet.
  /(?<![A-Za-zÀ-ÿ])(?![Þþ]|[Çç]à)[À-ÖØ-öø-ÿ]{2,}(?![A-Za-zÀ-ÿ])|[À-Þ][¢-¨¬¯±µ-¾]|[¢-¨¬¯±¶-¹][À-ÿ](?![a-z])/,
  // Letters where their languages do not put them, as in `Gdañsk`, `Pøíbram` and `Kšln`.
  /ñ[b-df-hj-np-tv-xz]|[ìù][a-z]|ø[áí]|[Èè][aeiouáí]|[B-DF-HJ-NP-TV-Zb-df-hj-np-tv-z]š[b-df-hj-np-tv-z]/,
];
/** Turkish reads as Icelandic without its usual vowels. */
const TURKISH_AS_WESTERN = /[ýÝ]|[a-z]þ/;
const ICELANDIC = /[áéíóúæÁÉÍÓÚÆ]/;

/** Of two that read equally well, the earlier is offered first. */
const CODE_PAGES = [
  ...["windows-1250", "macintosh", "windows-1251", "windows-1254", "cp850", "windows-1253", "shift_jis", "gbk"],
  ...["euc-kr", "big5", "windows-1257", "iso-8859-2", "koi8-r", "cp866", "windows-1255", "windows-1256"],
];
const OFFERED = 4;
const JUDGED_CELLS = 30;

/** What makes text unlikely in any encoding, and by how much. */
const ODDITIES: [pattern: RegExp, weight: number][] = [
  [/[\ufffd\p{Cc}\p{Co}]/gu, 10],
  [/\p{Ll}(?=\p{Lu})|\p{Lu}(?=\p{Lu}\p{Ll})/gu, 3],
  [/[A-Za-z](?=[^\p{sc=Latin}\P{L}])|[^\p{sc=Latin}\P{L}](?=[A-Za-z])/gu, 3],
  [/[^\0-\x7f\p{L}]|[\uff61-\uff9fƒˆˇªºµ]/gu, 2],
  [/[À-ɏ](?=[À-ɏ]{2})|(?<!\p{L})[À-ɏ]{2,}(?!\p{L})/gu, 2],
  // Rare letters of the Greek and Cyrillic alphabets.
  [/[ΐΰϊϋЂЃЅЉ-Џђѓѕљ-џ]/gu, 1],
];

/** Where text that was read as Windows-1252 first looks as if it is not, or -1. */
export function firstDoubt(western: string): number {
  const patterns = ICELANDIC.test(western) ? RARELY_WESTERN : [...RARELY_WESTERN, TURKISH_AS_WESTERN];
  return western.search(new RegExp(patterns.map(({ source }) => source).join("|")));
}

/** The cell around `offset` as Windows-1252 reads it, and in the likeliest other encodings. One byte is one character of `western`. */
export function readingsAt(bytes: Uint8Array, western: string, offset: number): { sample: string; others: Reading[] } {
  const cell = /[^,;"\t\r\n]+/g;
  cell.lastIndex = offset;
  while (cell.lastIndex > 0 && !',;"\t\r\n'.includes(western[cell.lastIndex - 1]!)) cell.lastIndex--;
  const cells: Uint8Array[] = [];
  for (let match; cells.length < JUDGED_CELLS && (match = cell.exec(western));)
    if (/[^\0-\x7f]/.test(match[0])) cells.push(bytes.subarray(match.index, cell.lastIndex));

  const sample = iconv.decode(cells[0]!, "windows-1252");
  const seen = new Set([sample]);
  const judged = CODE_PAGES.map((encoding) => {
    const texts = cells.map((cell) => iconv.decode(cell, encoding));
    return { encoding, sample: texts[0]!, oddity: oddityOf(texts.join(" ")) };
  })
    .sort((a, b) => a.oddity - b.oddity)
    .filter((reading) => !reading.sample.includes("\ufffd") && seen.size < seen.add(reading.sample).size);
  const others = judged.filter(({ oddity }) => oddity <= 1.5 * judged[0]!.oddity + 1).slice(0, OFFERED);
  return { sample, others };
}

function oddityOf(text: string): number {
  return ODDITIES.reduce((sum, [pattern, weight]) => sum + weight * (text.match(pattern)?.length ?? 0), 0);
}
