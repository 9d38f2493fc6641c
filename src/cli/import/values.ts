// Node-RED's typed values, times, days and conditions in the console's words.
import { formatDuration } from '../../firmware/text/duration';
import { NotCarried, isSet, quoted, text, type Draft, type Fields } from './draft';

export const MINUTE = 60_000;
export const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const COMPARISONS: Record<string, string> = {
  equal: '==',
  nequal: '!=',
  lt: '<',
  lte: '<=',
  gt: '>',
  gte: '>=',
  contain: 'contains',
};
const SKY: Record<string, string> = { pdsCalcElevation: 'sun.elevation', pdsCalcAzimuth: 'sun.azimuth' };
const AND = 2;

export function isNone(type: unknown): boolean {
  return ['', 'none'].includes(text(type));
}

export function numberFrom(value: unknown, what: string): number {
  const number = Number(text(value).replace(',', '.') || NaN);
  if (!Number.isFinite(number)) throw new NotCarried(`${what} is no number (${text(value)})`);
  return number;
}

/** With a `spread`, anywhere within that span around the offset. */
export function offsetText(offset: number, spread: number = 0): string {
  const sign = offset > 0 ? '+' : '';
  return (
    (offset ? sign + formatDuration(Math.round(offset)) : '') +
    (spread ? `~${formatDuration(Math.round(Math.abs(spread)))}` : '')
  );
}

export function clockText(value: unknown): string {
  const time = text(value).replace(/\s+/g, '').toLowerCase();
  if (!/^\d\d?(:\d\d){0,2}([ap]m)?(utc)?$/.test(time)) throw new NotCarried(`"${text(value)}" is no time of day`);
  return time.replace(/^\d+$/, '$&:00');
}

function bareTime(draft: Draft, type: string, value: unknown): string {
  if (type === 'entered' || type === 'str') return clockText(value);
  if (type === 'pdsTime') return text(value).replace(/\W/g, '');
  if (type === 'pdmTime') return `moon${text(value).replace(/\W/g, '')}`;
  if (/^pdsTimeByElevation(Rise|Set)$/.test(type))
    return `${type.endsWith('Rise') ? 'rising' : 'setting'}:${numberFrom(value, 'the elevation')}`;
  return `$${draft.variable(type, value)}`;
}

/** `time` has the keys of a nested rule's time: type, value, offsetType, offset and multiplier. */
export function timeText(draft: Draft, time: Fields): string {
  const bare = bareTime(draft, text(time.type), time.value);
  if (isNone(time.offsetType) || !text(time.offset)) return bare;
  const isRandom = /^rand/.test(text(time.offsetType));
  if (!isRandom && time.offsetType !== 'num')
    throw new NotCarried(
      `its offset comes from ${text(time.offsetType)}.${text(time.offset)}, and only a fixed one is possible`,
    );
  const offset = numberFrom(time.offset, 'the offset') * (Number(time.multiplier) || MINUTE);
  return bare + (isRandom ? offsetText(offset / 2, offset) : offsetText(offset));
}

function named(list: unknown, names: string[], keyword: string): string {
  if (list === undefined || list === '' || list === '*') return '';
  const chosen = text(list)
    .split(',')
    .map((index) => names[Number(index)] ?? index.replace(/\W/g, ''));
  return chosen.length === names.length ? '' : `${keyword} ${chosen.join(',')}`;
}

function parity(odd: unknown, even: unknown, unit: string): string {
  return isSet(odd) === isSet(even) ? '' : `${isSet(odd) ? 'odd' : 'even'} ${unit}`;
}

/** `limits` has the keys of a nested rule's time. */
export function daysText(limits: Fields): string {
  const [start, end] = [limits.dateStart, limits.dateEnd].map((date) => /\d{4}-(\d\d-\d\d)/.exec(text(date))?.[1]);
  return [
    named(limits.days, WEEKDAYS, 'on'),
    named(limits.months, MONTHS, 'in'),
    parity(limits.onlyOddDays, limits.onlyEvenDays, 'days'),
    parity(limits.onlyOddWeeks, limits.onlyEvenWeeks, 'weeks'),
    start || end ? `dates ${start ?? '01-01'}..${end ?? '12-31'}` : '',
  ]
    .filter(Boolean)
    .join(' ');
}

/** The limits that a node keeps under flat keys such as `timeDays`. */
export function flatLimits(node: Fields, prefix: string): Fields {
  const keys = [
    'days',
    'months',
    'onlyOddDays',
    'onlyEvenDays',
    'onlyOddWeeks',
    'onlyEvenWeeks',
    'dateStart',
    'dateEnd',
  ];
  const flat = (key: string): string => prefix + key[0].toUpperCase() + key.slice(1);
  return Object.fromEntries(keys.map((key) => [key, node[flat(key)] ?? node[flat(key).toLowerCase()]]));
}

/** What a switch without a pin, or a variable, is set to. */
export function payloadText(draft: Draft, type: unknown, value: unknown): string {
  if (type === 'bool') return isSet(value) ? 'on' : 'off';
  if (type === 'num') return String(numberFrom(value, 'the payload'));
  if (type === 'str' || type === 'json') return quoted(text(value));
  return `$${draft.variable(type, value)}`;
}

function operand(draft: Draft, type: unknown, value: unknown): string {
  if (/^num/.test(text(type))) return String(numberFrom(value, 'the threshold'));
  if (type === 'str') return Number.isFinite(Number(text(value) || NaN)) ? text(value).trim() : quoted(text(value));
  if (type === 'bool') return String(isSet(value));
  return SKY[text(type)] ?? draft.variable(type, value);
}

/** `test` has the keys valueType, value, operator, thresholdType and threshold. */
export function termText(draft: Draft, test: Fields): string {
  const left = operand(draft, test.valueType, test.value);
  const operator = text(test.operator);
  if (Object.hasOwn(COMPARISONS, operator))
    return `${left} ${COMPARISONS[operator]} ${operand(draft, test.thresholdType ?? 'num', test.threshold)}`;
  if (operator === 'true' || operator === 'true_expr') return left;
  // What is not set is not false.
  if (operator === 'false' || operator === 'false_expr') return `${left} == false`;
  if (operator === 'ntrue_expr') return `not ${left}`;
  if (operator === 'nfalse_expr') return `not ${left} == false`;
  if (operator === 'null' || operator === 'empty') return `${left} unknown`;
  if (operator === 'nnull' || operator === 'nempty') return `not ${left} unknown`;
  throw new NotCarried(`the comparison ${operator} has no counterpart`);
}

/** Node-RED joins them from left to right, with no precedence. */
export function conditionText(draft: Draft, tests: Fields[]): string {
  return tests.reduce((before, test) => {
    const term = termText(draft, test);
    if (!before) return term;
    return Number(test.condition) === AND
      ? `${/ or /.test(before) ? `(${before})` : before} and ${term}`
      : `${before} or ${term}`;
  }, '');
}
