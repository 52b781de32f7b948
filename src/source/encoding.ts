import { isUtf8 } from 'node:buffer';

export interface Decoded {
  /** With its byte-order mark, if it has one. */
  text: string;
  encode: (text: string) => Buffer;
}

/** Decodes so that encoding gives the same bytes again. Our edits are ASCII, so any code page can pass for Latin-1. */
export function decode(bytes: Buffer): Decoded {
  const [first, second] = bytes;
  const isWide = bytes.length % 2 === 0;
  if (isWide && ((first === 0xfe && second === 0xff) || first === 0)) {
    return {
      text: Buffer.from(bytes).swap16().toString('utf16le'),
      encode: (text) => Buffer.from(text, 'utf16le').swap16(),
    };
  }
  const isLittleEndian = isWide && ((first === 0xff && second === 0xfe) || second === 0);
  const encoding = isLittleEndian ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  return { text: bytes.toString(encoding), encode: (text) => Buffer.from(text, encoding) };
}
