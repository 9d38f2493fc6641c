// The instant or the date that a question is about.
import { config } from '../../control/config';
import { expected } from '../../text/refuse';
import { accept, finish, peek, take } from '../../text/words';
import { DAY } from '../../time/arithmetic';
import { requireNow } from '../../time/clock';
import { takeInstant, toClockTime, toDay } from '../../time/instant';
import { localDay, toUtc } from '../../time/zone';

/** `at INSTANT`, where a time alone is today's; undefined if there are no more words. */
export function takeAt(words: string[]): number | undefined {
  if (!words.length) return undefined;
  if (!accept(words, 'at') && !/^"*\d/.test(words[0])) expected(words[0], 'at and an instant');
  const time = toClockTime(words.join('').toLowerCase());
  if (!isNaN(time)) return toUtc(config.zone, localDay(config.zone, requireNow()) * DAY + time);
  const instant = takeInstant(words, config.zone);
  finish(words);
  return instant;
}

/** A day number; today's if there are no more words. */
export function takeDate(words: string[]): number {
  const what = 'a date such as 2027-06-21';
  const offset = ['yesterday', 'today', 'tomorrow'].indexOf(peek(words) || 'today');
  const text = words.length ? take(words, what) : '';
  const day = offset < 0 ? toDay(text) : localDay(config.zone, requireNow()) + offset - 1;
  finish(words);
  return isNaN(day) ? expected(text, what) : day;
}
