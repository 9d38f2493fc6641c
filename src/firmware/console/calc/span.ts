import { formatDuration, toDuration, unitSize } from '../../text/duration';
import { padded, rounded } from '../../text/numbers';
import { expected } from '../../text/refuse';
import { HOUR } from '../../time/arithmetic';
import { formatClockTime } from '../../time/instant';

/** A duration as the console writes it, or as ISO 8601 does, with or without a sign. */
export function parseSpan(text: string): number {
  const unsigned = text.replace(/^[+\-]/, '');
  const iso = /^p([\d.wd]*)t*([\d.hms]*)$/i.exec(unsigned);
  // Before the T, an M would be months, which have no fixed length.
  const size = toDuration(iso && (!iso[2] || /t/i.test(unsigned)) ? iso[1] + iso[2] : unsigned.replace(/ and /g, ' '));
  return isNaN(size) ? expected(text, 'a duration such as 90m or PT1H30M') : text[0] === '-' ? 0 - size : size;
}

export function spanAs(span: number, form: string): string | number {
  const word = form.toLowerCase();
  const sign = span < 0 ? '-' : '';
  const size = Math.abs(span);
  if (word === 'words' || word === 'short') return formatDuration(span, word === 'words');
  if (word === 'clock') return sign + padded(Math.floor(size / HOUR), 2) + formatClockTime(size % HOUR).slice(2);
  if (word === 'iso')
    return `${sign}PT${Math.floor(size / HOUR)}H${Math.floor(size / 60000) % 60}M${(size % 60000) / 1000}S`;
  return unitSize(word)
    ? rounded(span / unitSize(word), 3)
    : expected(form, 'words, short, clock, iso or a unit such as minutes');
}
