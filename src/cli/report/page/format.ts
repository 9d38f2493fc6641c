import type { Change, ThingYear } from '../data';

export const MINUTES_A_DAY = 1440;

export function clockText(minute: number): string {
  return [Math.floor(minute / 60), Math.floor(minute % 60)].map((part) => String(part).padStart(2, '0')).join(':');
}

export function dateText(
  date: string,
  options: Intl.DateTimeFormatOptions = { weekday: 'long', day: 'numeric', month: 'long' },
): string {
  return new Date(date).toLocaleDateString('en-GB', { ...options, timeZone: 'UTC' });
}

export function durationText(seconds: number): string {
  if (seconds < 120) return `${Math.round(seconds)} s`;
  return seconds < 7200
    ? `${Math.round(seconds / 60)} min`
    : `${(seconds / 3600).toFixed(seconds < 360_000 ? 1 : 0)} h`;
}

export function levelText(thing: ThingYear, level: Change[1]): string {
  if (level === null) return 'unknown';
  if (level === 0 || level === 100) return (thing.isBlind ? ['closed', 'open'] : ['off', 'on'])[level / 100];
  return thing.isBlind ? `${level} % open` : String(level);
}

/** Text counts as on. */
export function levelNumber(level: Change[1]): number {
  return typeof level === 'string' ? 100 : Math.min(100, Math.max(0, level ?? NaN));
}

export function changeAt(day: Change[], minute: number): Change {
  return day.findLast(([start]) => start <= minute) ?? day[0];
}

/** Text is only ever set as text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}
