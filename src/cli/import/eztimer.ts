import { toDuration } from '../../firmware/text/duration';
import { NotCarried, isSet, quoted, text, type Draft, type Fields } from './draft';
import { ADD_A_PIN, SAY_WHAT_TO_DO, sendText } from './sun-position';
import { MINUTE, WEEKDAYS, clockText, offsetText, payloadText } from './values';

const TRIGGER_ONLY = '2';
const [SUN, TIME_OF_DAY, DURATION] = ['1', '2', '3'];

/** `later` is added to its offset. */
function timeOf(node: Fields, side: string, later: number = 0): string {
  const type = text(node[`${side}type`]);
  if (type !== SUN && type !== TIME_OF_DAY) throw new NotCarried(`it is switched ${side} only by messages`);
  const offset = (Number(node[`${side}offset`]) || 0) * MINUTE;
  const shift = isSet(node[`${side}randomoffset`])
    ? offsetText(offset / 2 + later, offset)
    : offsetText(offset + later);
  return (type === SUN ? text(node[`${side}timesun`]).replace(/\W/g, '') : clockText(node[`${side}timetod`])) + shift;
}

function endOf(node: Fields): string {
  if (text(node.offtype) !== DURATION) return timeOf(node, 'off');
  const duration = toDuration(text(node.offduration).replace(/^\d+$/, '$&s'));
  if (!duration) throw new NotCarried(`"${text(node.offduration)}" is no duration`);
  return timeOf(node, 'on', duration + (Number(node.offoffset) || 0) * MINUTE);
}

/** Its usual 1 and 0 mean on and off. */
function valueOf(draft: Draft, node: Fields, side: string): string {
  const value = payloadText(draft, node[`${side}valuetype`] ?? 'num', node[`${side}value`] ?? Number(side === 'on'));
  return value === (side === 'on' ? '1' : '0') ? side : value;
}

export function importEztimer(draft: Draft, node: Fields): void {
  const name = draft.newName(node.name || node.autoname, 'eztimer');
  const days = WEEKDAYS.filter((day) => node[day] === undefined || isSet(node[day]));
  const limit = days.length % 7 ? `on ${days.join(',')}` : '';
  const isSuspended = isSet(node.suspended) || !days.length;
  if (text(node.timerType) === TRIGGER_ONLY) {
    draft.add(
      [
        `job ${name} ${quoted(`${limit || 'every day'} at ${timeOf(node, 'on')}`)} do ${sendText(draft, name, node.onvaluetype, node.onvalue)}`,
      ],
      SAY_WHAT_TO_DO,
    );
    if (isSuspended) draft.add([`pause ${name}`]);
  } else {
    const span = `between ${timeOf(node, 'on')} ${endOf(node)}`;
    const off = valueOf(draft, node, 'off');
    if (off.startsWith('$'))
      throw new NotCarried('its off value comes from a variable, and only a fixed one is possible');
    draft.add([`switch ${name} default=${off} expire=next`], ADD_A_PIN);
    draft.add([`rule ${name}`, isSuspended ? 'disabled' : '', valueOf(draft, node, 'on'), span, limit]);
  }
  if (isSet(node.resend)) draft.lose('resending is left out: a switch keeps its level');
}
