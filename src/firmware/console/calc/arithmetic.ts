// Steps on an instant, in the calendar of a zone.
import { unitSize } from '../../text/duration';
import { parseWhole, toNumber } from '../../text/numbers';
import { expected, refuse } from '../../text/refuse';
import { choose } from '../../text/words';
import { DAY, HOUR, MINUTE, SECOND, civilDate, weekdayOf } from '../../time/arithmetic';
import { LAST_YEAR, addMonths, daysInMonth, mondayOf, startOfMonths } from '../../time/calendar';
import { validDay } from '../../time/instant';
import { localDay, offsetAt, toUtc, type Zone } from '../../time/zone';

const UNITS = 'year quarter month week day hour minute second';
const PARTS = 'year month day hour minute second weekday';
const LAST_INSTANT = 4102444800000;

export function checkRange(instant: number): number {
  return instant >= -DAY && instant < LAST_INSTANT + DAY
    ? instant
    : refuse(`the result lies outside 1970 to ${LAST_YEAR}`);
}

function withDay(instant: number, zone: Zone, day: number): number {
  const days = day - localDay(zone, instant);
  return days ? toUtc(zone, checkRange(instant + days * DAY) + offsetAt(zone, instant)) : instant;
}

/** `+1M-1d`: a sign holds until the next. Days and longer units go by the calendar, shorter ones by the clock. */
export function addTerms(instant: number, zone: Zone, text: string, direction: number): number {
  let result = instant;
  let sign = direction;
  let rest = text.split(' ').join('') || '?';
  while (rest) {
    const term = /^([+\-]*)([\d.,]+)([a-zA-Z]+)/.exec(rest);
    const months = term
      ? [0, 12, 3, 1][
          [/^y$|^years*$/i, /^q$|^quarters*$/i, /^M$|^mo$|^months*$/].findIndex((unit: RegExp) => unit.test(term[3])) +
            1
        ]
      : 0;
    const size = term && !months ? unitSize(term[3]) : NaN;
    const count = term && term[1].length < 2 ? toNumber(term[2]) : NaN;
    if (!term || !(count < 10000000000) || (!months && !size) || (count % 1 && !(size < DAY)))
      return expected(rest, 'terms such as +1y, -2M, +3w, +4d, +5h, -6m or +7s');
    if (term[1]) sign = term[1] === '-' ? -direction : direction;
    checkRange(result + sign * count * (months ? 28 * DAY * months : size));
    const day = localDay(zone, result);
    if (size < DAY) result += Math.round(sign * count * size);
    else
      result = withDay(
        result,
        zone,
        months ? addMonths(day, sign * count * months) : day + (sign * count * size) / DAY,
      );
    rest = rest.slice(term[0].length);
  }
  return result;
}

/** The start of the unit that holds the instant or, with `count` 1, of the next. Weeks start on Monday. */
export function startOf(instant: number, zone: Zone, word: string | undefined, count: number): number {
  const unit = choose(word?.replace(/s$/, ''), UNITS);
  const day = localDay(zone, instant);
  const months = [12, 3, 1][unit];
  if (months) return toUtc(zone, addMonths(startOfMonths(day, months), count * months) * DAY);
  if (unit <= 4) return toUtc(zone, (unit === 3 ? mondayOf(day) + 7 * count : day + count) * DAY);
  const size = [HOUR, MINUTE, SECOND][unit - 5];
  return instant - ((instant + offsetAt(zone, instant) + DAY) % size) + count * size;
}

/** A day that the new month lacks becomes its last. Weekdays count from 1 for Monday. */
export function setPart(instant: number, zone: Zone, name: string, text: string | undefined): number {
  const part = choose(name, PARTS);
  const day = localDay(zone, instant);
  const date = civilDate(day);
  const seconds = Math.floor((instant + offsetAt(zone, instant) - day * DAY) / SECOND);
  const values = [
    date.year,
    date.month,
    date.day,
    Math.floor(seconds / 3600),
    Math.floor(seconds / 60) % 60,
    seconds % 60,
    weekdayOf(day) || 7,
  ];
  const value = parseWhole(
    text,
    [1970, 1, 1, 0, 0, 0, 1][part],
    [LAST_YEAR, 12, daysInMonth(date.year, date.month), 23, 59, 59, 7][part],
    `a ${name}`,
  );
  if (part === 6) return withDay(instant, zone, day + value - values[6]);
  values[part] = value;
  const newDay = validDay(values[0], values[1], Math.min(values[2], daysInMonth(values[0], values[1])));
  return toUtc(zone, checkRange(newDay * DAY) + values[3] * HOUR + values[4] * MINUTE + values[5] * SECOND);
}
