import { NotCarried, fieldsOf, isSet, listOf, quoted, text, type Draft, type Fields } from './draft';
import { SAY_WHAT_TO_DO, sendText } from './sun-position';
import { MINUTE, clockText, offsetText } from './values';

/** `config` is the chronos-config node, which may define sun positions of its own. */
function timeOf(draft: Draft, trigger: Fields, config: Fields): string {
  const value = text(trigger.value);
  if (trigger.type === 'time') return clockText(value);
  if (trigger.type === 'sun') return value.replace(/\W/g, '');
  if (trigger.type === 'moon') return `moon${value.replace(/\W/g, '')}`;
  if (trigger.type !== 'custom') return `$${draft.variable(trigger.type, value)}`;
  const position = listOf(config.sunPositions).find(({ riseName, setName }) => riseName === value || setName === value);
  if (!position) throw new NotCarried(`the sun position ${value} is not defined in this file`);
  return `${position.riseName === value ? 'rising' : 'setting'}:${Number(position.angle)}`;
}

function scheduleOf(draft: Draft, trigger: Fields, config: Fields): string {
  if (trigger.type === 'crontab') return text(trigger.value);
  const offset = (Number(trigger.offset) || 0) * MINUTE;
  // Older versions drew from between the time and its offset.
  const shift =
    trigger.random === true
      ? offsetText(offset / 2, offset)
      : offsetText(offset, (Number(trigger.random) || 0) * MINUTE);
  return `every day at ${timeOf(draft, trigger, config)}${shift}`;
}

export function importScheduler(draft: Draft, node: Fields, nodes: Fields[]): void {
  const config = nodes.find(({ id }) => id === node.config) ?? {};
  const variable = draft.newName(node.name, 'scheduler');
  if (!listOf(node.schedule).length) throw new NotCarried('it has no events');
  listOf(node.schedule).forEach((event, i) =>
    draft.attempt(`event ${i + 1}`, () => {
      const output = fieldsOf(event.output);
      const property = fieldsOf(output.property);
      const schedule = quoted(scheduleOf(draft, fieldsOf(event.trigger), config));
      const isContext = output.type === 'flow' || output.type === 'global';
      const target = isContext ? draft.variable(output.type, property.name) : variable;
      const command = sendText(
        draft,
        target,
        output.type === 'fullMsg' ? 'a whole message' : property.type,
        property.value,
      );
      draft.add(
        [`job ${draft.newName(`${variable}-${i + 1}`, '')} ${schedule} tag=${variable} do ${command}`],
        isContext ? '' : SAY_WHAT_TO_DO,
      );
    }),
  );
  if (isSet(node.disabled)) draft.attempt('starting disabled', () => draft.add([`pause tag=${variable}`]));
}
