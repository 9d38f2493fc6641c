// The Gregorian calendar in integers. A day number counts days since 1970-01-01; months run from 1 to 12.

export const SECOND = 1000;
export const MINUTE = 60000;
export const HOUR = 3600000;
export const DAY = 86400000;

export interface CivilDate {
  year: number;
  month: number;
  day: number;
}

/** From 1 March of the year 0, where a year that ends with its leap day begins, to 1970. */
const DAYS_TO_1970 = 719468;

/** A month or day beyond its range carries over. Months must not be below -9. */
export function dayNumber(year: number, month: number, day: number): number {
  const months = year * 12 + month - 3;
  const years = (months / 12) | 0;
  const centuries = (years / 100) | 0;
  const leapDays = (years >> 2) - centuries + (centuries >> 2);
  return years * 365 + leapDays + (((153 * (months % 12) + 2) / 5) | 0) + day - 1 - DAYS_TO_1970;
}

export function civilDate(days: number): CivilDate {
  const quarterDays = 4 * (days + DAYS_TO_1970) + 3;
  const inCentury = (quarterDays % 146097) | 3;
  const fifths = 5 * ((inCentury % 1461) >> 2) + 2;
  const months = ((fifths / 153) | 0) + 2;
  return {
    year: 100 * ((quarterDays / 146097) | 0) + ((inCentury / 1461) | 0) + (months > 11 ? 1 : 0),
    month: (months % 12) + 1,
    day: (((fifths % 153) / 5) | 0) + 1,
  };
}

/** Sunday is 0. */
export function weekdayOf(days: number): number {
  return ((days % 7) + 11) % 7;
}
