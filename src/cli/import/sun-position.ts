// The timers of node-red-contrib-sun-position.
import { formatDuration } from '../../firmware/text/duration';
import { FILL_IN, NotCarried, fieldsOf, isSet, listOf, quoted, text, type Draft, type Fields } from './draft';
import { expireText, importRules } from './rules';
import { MINUTE, daysText, flatLimits, isNone, numberFrom, payloadText, termText, timeText } from './values';

export const ADD_A_PIN = `${FILL_IN} pin=, if it switches something`;

export function importClockTimer(draft: Draft, node: Fields): void {
  const name = draft.newName(node.name, 'timer');
  let fallback = '';
  draft.attempt('the default payload', () => {
    if (isNone(node.payloadDefaultType)) return;
    if (!/^(bool|num|str|json)$/.test(text(node.payloadDefaultType)))
      throw new NotCarried(`it is of the type ${text(node.payloadDefaultType)}, and only a fixed one is possible`);
    fallback = `default=${payloadText(draft, node.payloadDefaultType, node.payloadDefault)}`;
  });
  draft.add([`switch ${name}`, fallback, expireText(node)], ADD_A_PIN);
  importRules(draft, node, name, (rule) =>
    payloadText(draft, fieldsOf(rule.payload).type, fieldsOf(rule.payload).value),
  );
}

/** A time whose parts are under `time`, `timeType`, and `offset` with `Type` and `Multiplier`. */
function flatTimeText(draft: Draft, node: Fields, time: string, offset: string): string {
  return timeText(draft, {
    type: node[`${time}Type`],
    value: node[time],
    offsetType: node[`${offset}Type`],
    offset: node[offset],
    multiplier: node[`${offset}Multiplier`],
  });
}

/** The condition under which a node takes its alternative time, or ''. */
function alternativeIf(draft: Draft, node: Fields, key: string): string {
  if (isNone(node[`${key}Type`])) return '';
  const [valueType, operator, thresholdType, threshold] = ['Type', 'Compare', 'ThresholdType', 'Threshold'].map(
    (part) => node[key + part],
  );
  return termText(draft, { valueType, value: node[key], operator: operator ?? 'true', thresholdType, threshold });
}

export function importWithinTime(draft: Draft, node: Fields): void {
  const name = draft.newName(node.name, 'within-time');
  const [starts, ends] = ['start', 'end'].map((side) => {
    const condition = alternativeIf(draft, node, side === 'start' ? 'propertyStart' : 'propertyEnd');
    const usual = {
      time: flatTimeText(draft, node, `${side}Time`, `${side}Offset`),
      condition: condition && `not (${condition})`,
    };
    return condition
      ? [usual, { time: flatTimeText(draft, node, `${side}TimeAlt`, `${side}OffsetAlt`), condition }]
      : [usual];
  });
  const takesLimits = !['', 'none', 'internal'].includes(text(node.timeRestrictionsType));
  draft.add([`switch ${name}`], ADD_A_PIN);
  for (const start of starts) {
    for (const end of ends) {
      const condition = [start.condition, end.condition].filter(Boolean).join(' and ');
      draft.add([
        `rule ${name} on between ${start.time} ${end.time}`,
        takesLimits ? '' : daysText(flatLimits(node, 'time')),
        condition && `if ${condition}`,
      ]);
    }
  }
  if (takesLimits)
    draft.lose(
      `the day limits from ${text(node.timeRestrictionsType)}.${text(node.timeRestrictions)} are left out: write them on the rule`,
    );
}

/** The command that stands for sending a payload: it sets a variable. */
export function sendText(draft: Draft, variable: string, type: unknown, value: unknown): string {
  if (/^date/.test(text(type))) return `calc now format unix-ms store ${variable}`;
  if (/^(bool|num|str|json)$/.test(text(type)) && Buffer.byteLength(text(value)) <= 64)
    return `set ${variable} ${payloadText(draft, type, value)}`;
  draft.lose(`its payload (${text(type) || 'none'}) is left out: ${variable} gets the time instead`);
  return sendText(draft, variable, 'date', '');
}

export const SAY_WHAT_TO_DO = `${FILL_IN} what it should do`;

function injectSchedule(draft: Draft, node: Fields): string {
  const kind = text(node.injectTypeSelect) || (isNone(node.timeType) ? 'none' : 'time');
  if (kind === 'none') return 'manual';
  if (kind === 'cron') return text(node.cron);
  if (kind === 'time') return `every day at ${flatTimeText(draft, node, 'time', 'offset')}`;
  if (kind === 'interval-amount')
    throw new NotCarried('a number of runs between two times has no counterpart; use an interval');
  if (text(node.intervalCountType ?? 'num') !== 'num')
    throw new NotCarried('its interval comes from a variable, and only a fixed one is possible');
  const every = `every ${formatDuration(numberFrom(node.intervalCount, 'the interval') * (Number(node.intervalCountMultiplier) || MINUTE))}`;
  return kind === 'interval'
    ? every
    : `${every} between ${flatTimeText(draft, node, 'time', 'offset')} and ${flatTimeText(draft, node, 'timeEnd', 'timeEndOffset')}`;
}

export function importTimeInject(draft: Draft, node: Fields): void {
  const name = draft.newName(node.name, 'inject');
  const properties = listOf(node.props);
  const payload = properties.find((property) => property.pt === 'msgPayload') ?? {
    vt: node.payloadType,
    v: node.payload,
  };
  const schedule = injectSchedule(draft, node);
  const alternative = schedule.startsWith('every day') ? alternativeIf(draft, node, 'property') : '';
  const command = `do ${sendText(draft, name, payload.vt, payload.v)}`;
  const addJob = (job: string, when: string, limits: string, condition: string): void => {
    const terms = [daysText(flatLimits(node, limits)), condition].filter(Boolean).join(' and ');
    draft.add([`job ${job} ${quoted(when)}`, terms && `if ${terms}`, command], SAY_WHAT_TO_DO);
  };
  addJob(name, schedule, 'time', alternative && `not (${alternative})`);
  if (alternative)
    addJob(
      draft.newName(`${name}-alt`, ''),
      `every day at ${flatTimeText(draft, node, 'timeAlt', 'timeAltOffset')}`,
      'timeAlt',
      alternative,
    );
  if (properties.some((property) => property !== payload && (property.pt !== 'msgTopic' || property.v)))
    draft.lose('the properties besides the payload are left out: there are no messages');
  if (isSet(node.once)) draft.lose('sending once at the start is left out: a rule holds after a restart by itself');
}
