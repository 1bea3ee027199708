import iconv from "iconv-lite";

export function knowsEncoding(name: string): boolean {
  return iconv.encodingExists(name) && !/^(?:base64|hex|binary)$/i.test(name);
}

export function canEncode(text: string, encoding: string): boolean {
  return iconv.decode(iconv.encode(text, encoding), encoding) === text;
}
