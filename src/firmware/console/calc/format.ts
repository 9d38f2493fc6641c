// Instants as text and back, with the tokens that Moment.js made common.
import { padded, toNumber } from '../../text/numbers';
import { expected } from '../../text/refuse';
import { DAY, HOUR, MINUTE, SECOND, civilDate, dayNumber, weekdayOf } from '../../time/arithmetic';
import { isoWeek, isoWeekYear, monthName, ordinal, toMonth, toWeekday, weekdayName } from '../../time/calendar';
import { formatOffset, validDay } from '../../time/instant';
import { toOffset } from '../../time/parse-zone';
import { offsetAt, toUtc, type Zone } from '../../time/zone';

/** The longer of two that start alike comes first. */
const TOKENS = 'YYYY YY GGGG MMMM MMM MM M DDDD DDD DD Do D dddd ddd d E WW W Q HH H hh h mm m ss s SSS A a ZZ Z X x';

function namedFormat(format: string): string {
  const patterns: Record<string, string> = {
    '$iso': 'YYYY-MM-DD[T]HH:mm:ssZ',
    '$iso-utc': 'YYYY-MM-DD[T]HH:mm:ss[Z]',
    '$date': 'YYYY-MM-DD',
    '$time': 'HH:mm:ss',
    '$datetime': 'YYYY-MM-DD HH:mm:ss',
    '$unix': 'X',
    '$unix-s': 'X',
    '$unix-ms': 'x',
    '$rfc2822': 'ddd, DD MMM YYYY HH:mm:ss ZZ',
  };
  return patterns[`$${format.toLowerCase()}`] ?? format;
}

/** Tokens, and literal text marked by a leading `[`. */
function piecesOf(format: string): string[] {
  const tokens = TOKENS.split(' ');
  const pieces: string[] = [];
  for (let rest = namedFormat(format); rest;) {
    const text = rest;
    const close = text[0] === '[' ? text.indexOf(']') : -1;
    const token =
      close < 0 && /^[a-zA-Z]/.test(text) ? tokens.find((candidate: string) => text.startsWith(candidate)) : undefined;
    pieces.push(token ?? (close < 0 ? `[${text.slice(0, 1)}` : text.slice(0, close)));
    rest = text.slice(token ? token.length : Math.max(close, 0) + 1);
  }
  return pieces;
}

function tokenText(token: string, instant: number, offset: number): string | number {
  const day = Math.floor((instant + offset) / DAY);
  const time = instant + offset - day * DAY;
  const date = civilDate(day);
  const hour = Math.floor(time / HOUR);
  const width = token.length;
  // prettier-ignore
  switch (token[0]) {
    case '[': return token.slice(1);
    case 'Y': return `${date.year}`.slice(-width);
    case 'G': return isoWeekYear(day);
    case 'M': return width > 2 ? monthName(date.month).slice(0, width > 3 ? 9 : 3) : padded(date.month, width);
    case 'D': return token === 'Do' ? ordinal(date.day) : width > 2 ? padded(day - dayNumber(date.year, 1, 0), width > 3 ? 3 : 1) : padded(date.day, width);
    case 'd': return width > 1 ? weekdayName(weekdayOf(day)).slice(0, width > 3 ? 9 : 3) : weekdayOf(day);
    case 'E': return weekdayOf(day) || 7;
    case 'W': return padded(isoWeek(day), width);
    case 'Q': return Math.ceil(date.month / 3);
    case 'H': return padded(hour, width);
    case 'h': return padded(hour % 12 || 12, width);
    case 'm': return padded(Math.floor(time / MINUTE) % 60, width);
    case 's': return padded(Math.floor(time / SECOND) % 60, width);
    case 'S': return padded(time % SECOND, width);
    case 'A': return hour < 12 ? 'AM' : 'PM';
    case 'a': return hour < 12 ? 'am' : 'pm';
    case 'Z': return formatOffset(offset).replace(':', width > 1 ? '' : ':');
    default: return token === 'X' ? Math.floor(instant / SECOND) : instant;
  }
}

export function formatBy(format: string, instant: number, zone: Zone): string {
  const offset = format.toLowerCase() === 'iso-utc' ? 0 : offsetAt(zone, instant);
  let text = '';
  for (const piece of piecesOf(format)) text += tokenText(piece, instant, offset);
  return text;
}

/** The start of `text` that can belong to the token, or ''. */
function matchToken(token: string, text: string): string {
  if (token[0] === '[')
    return text.toLowerCase().startsWith(token.slice(1).toLowerCase()) ? text.slice(0, token.length - 1) : '';
  const isWord = /^MMM|^ddd|^a$/i.test(token) && token[0] !== 'D';
  const pattern = isWord
    ? /^[a-z]+/i
    : token === 'Do'
      ? /^\d+[a-z][a-z]/i
      : token[0] === 'Z'
        ? /^[+\-][\d:]+|^[a-z]+/i
        : /^\d+/;
  const found = (pattern.exec(text) ?? [''])[0];
  return isWord || /^Do|^Z|^x/i.test(token) ? found : found.slice(0, Math.max(2, token.length));
}

/** UTC milliseconds, or NaN. What the format leaves out of the date is taken from `today`. */
export function toInstantBy(format: string, text: string, zone: Zone, today: number): number {
  const date = civilDate(today);
  const values: Record<string, number> = { 'H': 0, 'm': 0, 's': 0, 'S': 0 };
  let rest = text;
  for (const token of piecesOf(format)) {
    if (/^[GWQE]|^DDD|^d$/.test(token)) expected(token, 'a token that parse can read');
    const found = matchToken(token, rest);
    let value = token === 'Do' ? toNumber(found.slice(0, -2)) : toNumber(found);
    if (token.startsWith('MMM')) value = toMonth(found);
    else if (token[0] === 'd') value = toWeekday(found);
    else if (token[0] === 'Z') value = toOffset(found);
    else if (/^a$/i.test(token)) value = ['am', 'pm'].indexOf(found.toLowerCase());
    if (!found || (token[0] !== '[' && (isNaN(value) || (value < 0 && token[0] !== 'Z')))) return NaN;
    values[token[0] === 'A' ? 'a' : token.slice(0, 1)] = token === 'YY' ? 2000 + value : value;
    rest = rest.slice(found.length);
  }
  if (rest || values['h'] > 12 || values['H'] > 23 || values['m'] > 59 || values['s'] > 59) return NaN;
  if (values['X'] >= 0 || values['x'] >= 0) return values['x'] ?? values['X'] * SECOND;
  const hour = values['h'] === undefined ? values['H'] : (values['h'] % 12) + 12 * (values['a'] ?? 0);
  const hasDate = values['Y'] !== undefined || values['M'] !== undefined;
  const day = validDay(
    values['Y'] ?? date.year,
    values['M'] ?? (hasDate ? 1 : date.month),
    values['D'] ?? (hasDate ? 1 : date.day),
  );
  const local = day * DAY + hour * HOUR + values['m'] * MINUTE + values['s'] * SECOND + values['S'];
  const offset = format.toLowerCase() === 'iso-utc' ? 0 : values['Z'];
  return offset === undefined && !isNaN(local) ? toUtc(zone, local) : local - offset;
}
