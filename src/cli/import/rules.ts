// The rule list that blind-control and clock-timer share.
import { formatDuration } from '../../firmware/text/duration';
import { fieldsOf, isSet, listOf, text, type Draft, type Fields } from './draft';
import { conditionText, daysText, flatLimits, isNone, timeText } from './values';

const FROM = 1;

function flatTime(rule: Fields, bound: string): Fields | undefined {
  if (isNone(rule[`time${bound}Type`])) return undefined;
  const [type, value] = [rule[`time${bound}Type`], rule[`time${bound}Value`]];
  return {
    type,
    value,
    offsetType: rule[`offset${bound}Type`],
    offset: rule[`offset${bound}Value`],
    multiplier: rule[`multiplier${bound}`],
  };
}

function flatTest(rule: Fields, prefix: string): Fields[] {
  if (isNone(rule[`${prefix}OperandAType`]) || (prefix === 'valid2' && !Number(rule.valid2LogOperator))) return [];
  const [valueType, value, thresholdType, threshold] = ['AType', 'AValue', 'BType', 'BValue'].map(
    (key) => rule[`${prefix}Operand${key}`],
  );
  return [
    {
      valueType,
      value,
      thresholdType,
      threshold,
      operator: rule[`${prefix}Operator`],
      condition: rule.valid2LogOperator,
    },
  ];
}

/** Older flows keep every setting of a rule under a flat key. */
function nested(rule: Fields): Fields {
  const time = flatTime(rule, '');
  return {
    conditions: [...flatTest(rule, 'valid'), ...flatTest(rule, 'valid2')],
    time: time && { ...time, ...flatLimits(rule, 'time'), operator: rule.timeOp },
    timeMin: flatTime(rule, 'Min'),
    timeMax: flatTime(rule, 'Max'),
    level: { type: rule.levelType, value: rule.levelValue, operator: rule.levelOp },
    payload: { type: rule.payloadType, value: rule.payloadValue },
    ...rule,
  };
}

function spanText(draft: Draft, rule: Fields): string {
  const time = fieldsOf(rule.time);
  if (isNone(time.type)) return '';
  const bound = (keyword: string, limit: Fields): string =>
    isNone(limit.type) ? '' : ` ${keyword} ${timeText(draft, limit)}`;
  const bounds = bound('earliest', fieldsOf(rule.timeMin)) + bound('latest', fieldsOf(rule.timeMax));
  return `${Number(time.operator) === FROM ? 'from' : 'until'} ${timeText(draft, time)}${bounds} ${daysText(time)}`.trim();
}

export function importRules(draft: Draft, node: Fields, name: string, actionOf: (rule: Fields) => string): void {
  listOf(node.rules)
    .map(nested)
    .forEach((rule, i) =>
      draft.attempt(`rule ${i + 1}`, () => {
        const action = actionOf(rule);
        const setsLevel = !/^(min|max|reset-|slat)/.test(action);
        const importance = setsLevel ? Number(rule.importance) || 0 : 0;
        const condition = conditionText(draft, listOf(rule.conditions));
        draft.add([
          `rule ${name}`,
          text(rule.enabled) === 'false' ? 'disabled' : '',
          action,
          spanText(draft, rule),
          importance ? `importance ${importance}` : '',
          setsLevel && isSet(rule.resetOverwrite) ? 'clears' : '',
          condition && `if ${condition}`,
        ]);
        if (importance)
          draft.lose(
            `rule ${i + 1} has an importance, which here also puts it before less important rules, not only before overrides`,
          );
        if (rule.topic) draft.lose(`the topic of rule ${i + 1} is left out: there are no messages`);
      }),
    );
}

/** Node-RED counts milliseconds, and none means never. */
export function expireText(node: Fields): string {
  const expire = Number(node.overwriteExpire);
  return `expire=${expire > 0 ? formatDuration(Math.max(1000, expire)) : 'never'}`;
}
