import { styleText } from 'node:util';

type Style = Parameters<typeof styleText>[0];

/** Only in a terminal, and not if NO_COLOR is set. */
export function styled(style: Style, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  return stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb' ? styleText(style, text) : text;
}

export function print(line: string): void {
  process.stdout.write(`${line}\n`);
}

export function complain(line: string): void {
  process.stderr.write(`${line}\n`);
}

/** Text from a file or a board must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\t)\p{Cc}/gu, '?');
}
