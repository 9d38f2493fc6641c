import { expected } from '../text/refuse';
import { splitWords } from '../text/split';
import { looksLikeCron, parseCron } from './cron';
import { parseEnglish } from './english/parse';
import type { Schedule } from './schedule';
import type { Place } from './time-spec';

/** Cron or English. The same text and anchor always give the same schedule. */
export function parseSchedule(text: string, place: Place, anchor: number): Schedule {
  const words = splitWords(text);
  if (!words.length) expected(undefined, 'a schedule');
  return looksLikeCron(words) ? parseCron(words, anchor) : parseEnglish(words, place, anchor, false);
}

export function isManual(schedule: Schedule): boolean {
  return schedule.once === undefined && !schedule.days.length;
}
