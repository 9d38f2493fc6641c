// The configuration that an import builds up. Every line is tried on a virtual board, so the result loads.
import type { Simulation } from '../../sim/simulation';
import { virtualBoard } from '../configuration';

/** Any object of a flow file. Its values are whatever the editor saved, numbers often as text. */
export type Fields = Record<string, unknown>;

/** Thrown for a part of a node that has no counterpart. Its message says why. */
export class NotCarried extends Error {}

export const FILL_IN = '# FILL IN:';
const LONGEST_NAME = 28;
/** The outputs of a DevKit, those without a catch first. */
const PLACEHOLDER_PINS = [25, 26, 27, 18, 19, 23, 13, 14, 16, 17, 32, 33, 4, 5, 2, 15];

export function text(value: unknown): string {
  return value === undefined || value === null ? '' : typeof value === 'object' ? JSON.stringify(value) : String(value);
}

export function fieldsOf(value: unknown): Fields {
  return value && typeof value === 'object' ? (value as Fields) : {};
}

export function listOf(value: unknown): Fields[] {
  return Array.isArray(value) ? value.map(fieldsOf) : [];
}

export function isSet(value: unknown): boolean {
  return value === true || value === 'true' || value === 1;
}

export function oneLine(content: string): string {
  return content.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim();
}

export function quoted(content: string): string {
  return `"${oneLine(content).replace(/["\\]/g, '\\$&')}"`;
}

/** The end of a long path says more than its start. */
function nameFrom(label: string, keepsEnd: boolean): string {
  const parts = label
    .normalize('NFC')
    .split(/[^\p{L}\p{N}_]+/u)
    .filter(Boolean);
  while (keepsEnd && parts.length > 1 && Buffer.byteLength(parts.join('-')) > LONGEST_NAME) parts.shift();
  const letters = [...parts.join('-')];
  while (Buffer.byteLength(letters.join('')) > LONGEST_NAME) letters.pop();
  return letters.join('').replace(/^-|-$/g, '');
}

export class Draft {
  readonly lines: string[] = [];
  /** What was not carried over, or was changed on the way, each with its node. */
  readonly losses: string[] = [];
  /** By name, where each variable's value came from in Node-RED. */
  readonly variables = new Map<string, string>();
  private label = '';
  private readonly names = new Set(
    'all not and or for on off in odd even except dates before after between true false yes no unknown'.split(' '),
  );
  private readonly pins = [...PLACEHOLDER_PINS];
  private readonly board: Simulation = virtualBoard();

  /** What follows belongs to this node. */
  enter(node: Fields): void {
    this.label = oneLine(`${text(node.type)} ${node.name ? `"${text(node.name)}" ` : ''}(${text(node.id)})`);
  }

  heading(): void {
    this.lines.push('', `# ${this.label}`);
  }

  lose(reason: string): void {
    this.losses.push(`${this.label}: ${oneLine(reason)}`);
  }

  /** Runs `carry`, and lists `part` if it cannot be carried over. */
  attempt(part: string, carry: () => void): void {
    try {
      carry();
    } catch (error) {
      if (!(error instanceof NotCarried)) throw error;
      this.lose(`${part} is left out: ${error.message}`);
    }
  }

  add(words: string[], comment: string = ''): void {
    const line = oneLine(words.filter(Boolean).join(' '));
    const { ok, reply } = this.board.type(line);
    if (!ok) throw new NotCarried(`${line} is refused (${reply.at(-1)?.replace('error: ', '')})`);
    const commented = `${line}  ${comment}`.trim();
    this.lines.push(...(Buffer.byteLength(commented) > 200 ? [comment, line].filter(Boolean) : [commented]));
  }

  newName(label: unknown, fallback: string, keepsEnd: boolean = false): string {
    const base = nameFrom(text(label), keepsEnd).replace(/^\d*$/, fallback);
    let name = base;
    for (let number = 2; this.names.has(name.toLowerCase()); number++) name = `${base}-${number}`;
    this.names.add(name.toLowerCase());
    return name;
  }

  /** The variable that stands for a property of the message, the flow or the environment. */
  variable(type: unknown, path: unknown): string {
    const source =
      { msgPayload: 'msg.payload', msgValue: 'msg.value', msgTopic: 'msg.topic' }[text(type)] ??
      `${text(type)}.${text(path)}`;
    if (!/^(msg|flow|global|env)\./.test(source))
      throw new NotCarried(`a value of the type ${text(type)} cannot be worked out on the board`);
    const known = [...this.variables].find(([, origin]) => origin === source)?.[0];
    const name = known ?? this.newName(source.replace(/^\w+\.(#:.*::)?(payload\.)?/, ''), 'value', true);
    this.variables.set(name, source);
    return name;
  }

  takePins(count: number): string[] {
    if (this.pins.length < count)
      throw new NotCarried('one board has no pins left for it; import it for a second board');
    return this.pins.splice(0, count).map((pin) => `D${pin}`);
  }
}
