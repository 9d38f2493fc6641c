// Reads text as editors save it.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { InputError } from './input-error';

export interface TextFile {
  text: string;
  /** Set if the encoding had to be guessed. */
  guess?: string;
}

const READ_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'that is a folder',
  EACCES: 'it may not be read',
};

function encodingOf(bytes: Buffer): string {
  const head = bytes.subarray(0, 4).toString('hex');
  if (head === 'fffe0000' || head === '0000feff') return 'utf-32';
  // Without a byte-order mark, UTF-16 shows by the zero in each ASCII character.
  const zeros = bytes.reduce((count, byte) => count + (byte ? 0 : 1), 0);
  if (head.startsWith('fffe') || head.startsWith('feff') || zeros > bytes.length / 4) return 'utf-16';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

/** `-` is standard input. */
export function readTextFile(path: string): TextFile {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path === '-' ? 0 : path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${READ_FAULTS[code ?? ''] ?? message}`);
  }
  const encoding = encodingOf(bytes);
  // Old editors end a file with Ctrl-Z, or pad it with zeros.
  const text = iconv
    .decode(bytes, encoding)
    .replace(/\p{Cc}+$/u, '')
    .normalize('NFC');
  if (/(?![\t\r\n\f\u0085])\p{Cc}/u.test(text) || text.startsWith('{\\rtf'))
    throw new InputError(`${path}: that is not plain text; save it as text in UTF-8`);
  if (encoding !== 'windows-1252') return { text };
  const lines = splitLines(text);
  const first = lines.findIndex((line) => /[^\t -~]/.test(line));
  return {
    text,
    guess: `${path}:${first + 1}: warning: the file is not UTF-8, and is read as Windows-1252; if names look wrong, save it as UTF-8`,
  };
}

export function splitLines(text: string): string[] {
  return text.split(/\r*\n|[\r\u0085\u2028\u2029]/);
}
