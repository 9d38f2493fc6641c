// Reads a weekly schedule as it arrives: a JSON list of objects with a `start` and an `end`.
import { DAY, MINUTE } from '../time/arithmetic';
import { toInstant } from '../time/instant';
import { fixedZone } from '../time/parse-zone';
import { parseForeignJson } from './foreign-json';

export const WEEK = 7 * DAY;
/** 4 January 1970. */
export const FIRST_SUNDAY = 3 * DAY;
const MOST_SLOTS = 100;
const LONGEST_OBJECT = 512;

export interface SlotReader {
  /** What has come but is not read yet. */
  unread: string;
  /** Two numbers a slot: its start in minutes after Sunday 00:00, and its length in minutes. */
  slots: number[];
  /** The punctuation seen between objects, each of which counts as `o`. */
  shape: string;
  isMalformed?: boolean;
}

function addSlot(reader: SlotReader, slot: Record<string, unknown>): void {
  const start = toInstant(`${slot['start']}`, fixedZone(0));
  const length = toInstant(`${slot['end']}`, fixedZone(0)) - start;
  if (!(length >= MINUTE && length <= WEEK) || reader.slots.length >= 2 * MOST_SLOTS) reader.isMalformed = true;
  else reader.slots.push(Math.floor(((start - FIRST_SUNDAY + WEEK) % WEEK) / MINUTE), Math.round(length / MINUTE));
}

export function readSlots(reader: SlotReader, bytes: string): void {
  let text = reader.unread + bytes;
  while (text && !reader.isMalformed) {
    const start = text.includes('{') ? text.indexOf('{') : text.length;
    reader.shape = (reader.shape + text.slice(0, start).replace(/[ \t\r\n]+|\xef\xbb\xbf/g, '')).replace(/o,o/, 'o');
    text = text.slice(start);
    // A brace in a title does not end the object, and then what comes before it does not parse.
    let end = text.indexOf('}');
    let slot: unknown;
    while (end >= 0 && !(slot = parseForeignJson(text.slice(0, end + 1)))) end = text.indexOf('}', end + 1);
    if (reader.shape.length > 5 || (end < 0 && text.length > LONGEST_OBJECT)) reader.isMalformed = true;
    if (end < 0) break;
    addSlot(reader, slot as Record<string, unknown>);
    reader.shape += 'o';
    text = text.slice(end + 1);
  }
  reader.unread = reader.isMalformed ? '' : text;
}

export function isWholeList(reader: SlotReader): boolean {
  return !reader.isMalformed && !reader.unread && /^\[o*\]$/.test(reader.shape.replace(/o,o/, 'o'));
}
