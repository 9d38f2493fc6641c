import { dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError } from './input-error';
import type { Source } from './simulation';
import { readTextFile, splitLines } from './text-file';

/** A command or a directive. `file` is set only for lines of an included file. */
export interface Step extends Source {
  text: string;
  /** `path:line`, for messages. */
  where: string;
}

export function isDirective(text: string): boolean {
  return text.startsWith('@');
}

/** A directive's name in lower case, and the rest without any comment. */
export function splitDirective(text: string): [string, string] {
  const [, name, rest] = /^@(\S*)\s*(.*?)(?:(?:^|\s)#.*)?$/s.exec(text) as RegExpExecArray;
  return [name.toLowerCase(), rest.trim()];
}

function stepsOf(text: string, path: string): Step[] {
  return splitLines(text)
    .map((line, i) => ({ text: line.trim(), line: i + 1, where: `${path}:${i + 1}` }))
    .filter((step) => step.text && !step.text.startsWith('#'));
}

/** With its includes filled in. */
export function readScenario(path: string, warn: (message: string) => void, includedBy: string[] = []): Step[] {
  if (includedBy.includes(resolve(path))) throw new InputError(`${path}: it includes itself`);
  const { text, guess } = readTextFile(path);
  if (guess) warn(guess);
  return stepsOf(text, path).flatMap((step) => {
    const own = includedBy.length ? { ...step, file: path } : step;
    if (!isDirective(step.text) || splitDirective(step.text)[0] !== 'include') return [own];
    const name = splitDirective(step.text)[1].replace(/^["“](.*)["”]$/, '$1');
    if (!name) throw new InputError(`${step.where}: @include needs a file`);
    return [
      ...readScenario(isAbsolute(name) ? name : join(dirname(path), name), warn, [...includedBy, resolve(path)]),
      own,
    ];
  });
}
