import { formatDuration } from '../../firmware/text/duration';
import { FILL_IN, NotCarried, fieldsOf, listOf, text, type Draft, type Fields } from './draft';
import { expireText, importRules } from './rules';
import { isNone, numberFrom, termText } from './values';

const MODES: Record<string, string> = { 1: 'maximize', 2: 'restrict', 3: 'minimize', 16: 'restrict' };
/** By the operator of a rule's level. */
const ACTIONS = ['', 'min', 'max', 'reset-min', 'reset-max', 'slat'];
const TOPIC_ONLY = 8;
const OFF = 9;

function percent(share: number): number {
  return Math.round(share * 1000) / 10;
}

/** The node's own numbers, such as 0 to 1, for closed and open. */
class Scale {
  private readonly closed: number;
  private readonly open: number;

  constructor(
    private readonly draft: Draft,
    node: Fields,
  ) {
    this.closed = Number(node.blindClosedPos) || 0;
    this.open = text(node.blindOpenPos) ? Number(node.blindOpenPos) : 100;
  }

  step(value: unknown): number {
    return percent((Number(value) || 0) / Math.abs(this.open - this.closed));
  }

  level(type: unknown, value: unknown): string {
    if (type === 'levelFixed') {
      const fixed = parseFloat(text(value));
      if (Number.isNaN(fixed) && !/close|open/.test(text(value))) throw new NotCarried(`"${text(value)}" is no level`);
      return fixed < 1 || /close/.test(text(value)) ? 'closed' : fixed <= 99 ? String(fixed) : 'open';
    }
    if (type === 'num')
      return String(percent((numberFrom(value, 'the level') - this.closed) / (this.open - this.closed)));
    const name = this.draft.variable(type, value);
    if (this.closed !== 0 || this.open !== 100)
      this.draft.lose(`the level in ${name} must now run from 0 to 100, not from ${this.closed} to ${this.open}`);
    return `$${name}`;
  }

  /** For a setting, which no variable can give. */
  fixed(key: string, type: unknown, value: unknown): string {
    let setting = '';
    if (isNone(type) || type === 'levelND') return '';
    this.draft.attempt(`the ${key} level`, () => {
      if (type !== 'levelFixed' && type !== 'num')
        throw new NotCarried(`it comes from ${text(type)}.${text(value)}, and only a fixed one is possible`);
      setting = `${key}=${this.level(type, value)}`;
    });
    return setting;
  }
}

function hasSlat(slat: Fields): boolean {
  return !isNone(slat.type) && !!text(slat.value);
}

function slatText(draft: Draft, slat: Fields): string {
  if (!hasSlat(slat)) return '';
  const angle = Number(slat.value);
  if (slat.type !== 'num' || !(angle >= 0 && angle <= 100)) {
    draft.lose(`the slat position ${text(slat.value)} is left out: it is no number from 0 to 100`);
    return '';
  }
  return `slat ${angle}`;
}

function actionText(draft: Draft, scale: Scale, rule: Fields): string {
  const level = fieldsOf(rule.level);
  const operator = Number(level.operator) || 0;
  const action = ACTIONS[operator];
  if (operator === OFF) return 'hold';
  if (action === undefined)
    throw new NotCarried(
      operator === TOPIC_ONLY ? 'it only sets a topic, and there are no messages' : `its kind (${operator}) is unknown`,
    );
  if (action.startsWith('reset')) return action;
  if (action === 'slat') return slatText(draft, fieldsOf(rule.slat));
  if (isNone(level.type) || level.type === 'levelND') {
    if (!action) throw new NotCarried('it has no level');
    return `reset-${action}`;
  }
  return (
    action
      ? `${action} ${scale.level(level.type, level.value)}`
      : `${scale.level(level.type, level.value)} ${slatText(draft, fieldsOf(rule.slat))}`
  ).trim();
}

function measure(node: Fields, key: string): number {
  if (!/^(num.*)?$/.test(text(node[`${key}Type`])))
    throw new NotCarried(
      `${key} comes from ${text(node[`${key}Type`])}.${text(node[key])}, and only a fixed one is possible`,
    );
  return numberFrom(node[key], key);
}

function oversteersOf(node: Fields): Fields[] {
  if (node.oversteers) return listOf(node.oversteers);
  return ['oversteer', 'oversteer2', 'oversteer3']
    .filter((prefix) => !isNone(node[`${prefix}ValueType`]))
    .map((prefix) => {
      const [valueType, value, operator, thresholdType, threshold] = [
        'ValueType',
        'Value',
        'Compare',
        'ThresholdType',
        'Threshold',
      ].map((key) => node[prefix + key]);
      return {
        valueType,
        value,
        operator,
        thresholdType,
        threshold,
        blindPos: { type: node[`${prefix}BlindPosType`], value: node[`${prefix}BlindPos`] },
      };
    });
}

function importShading(draft: Draft, node: Fields, name: string, scale: Scale): void {
  const mode = MODES[text(node.sunControlMode)];
  if (!mode) return;
  draft.attempt('sun control', () => {
    const sizes =
      mode === 'restrict'
        ? `top=${measure(node, 'windowTop')} bottom=${measure(node, 'windowBottom')} floor=${measure(node, 'sunFloorLength')}`
        : '';
    const elevation = Number(node.sunMinAltitude) > 0 ? `min-elevation=${Number(node.sunMinAltitude)}` : '';
    draft.add([
      `window ${name}`,
      `azimuth=${measure(node, 'windowAzimuthStart')}..${measure(node, 'windowAzimuthEnd')}`,
      sizes,
      elevation,
    ]);
    const pace =
      mode === 'restrict'
        ? `delta=${scale.step(node.sunMinDelta)} smooth=${formatDuration(Math.max(0, Number(node.smoothTime) || 0))}`
        : '';
    draft.add([
      `shade ${name} ${mode}`,
      scale.fixed('min', node.blindPosMinType, node.blindPosMin),
      scale.fixed('max', node.blindPosMaxType, node.blindPosMax),
      pace,
    ]);
  });
  if (Number(node.blindOpenPosOffset) || Number(node.blindClosedPosOffset))
    draft.lose('the offsets at the ends are left out: curve= does that job');
  if (hasSlat({ type: node.sunSlatType, value: node.sunSlat }))
    draft.lose('the slat position for sun control is left out: slat-depth= and slat-spacing= follow the sun');
  oversteersOf(node).forEach((oversteer, i) =>
    draft.attempt(`oversteer ${i + 1}`, () => {
      const level = fieldsOf(oversteer.blindPos);
      draft.add([
        `oversteer ${name}`,
        scale.level(level.type, level.value),
        slatText(draft, fieldsOf(oversteer.slatPos)),
        `if ${termText(draft, oversteer)}`,
      ]);
      if (text(oversteer.onlySunInWindow) === 'false')
        draft.lose(`oversteer ${i + 1} now counts only while the sun is on the window`);
      if (Number(oversteer.mode)) draft.lose(`oversteer ${i + 1} now counts in every mode of shading`);
    }),
  );
}

export function importBlindControl(draft: Draft, node: Fields): void {
  const name = draft.newName(node.name, 'blind');
  const scale = new Scale(draft, node);
  const [up, down] = draft.takePins(2);
  const hasSlats = [
    ...listOf(node.rules).map((rule) => rule.slat),
    ...oversteersOf(node).map((each) => each.slatPos),
  ].some((slat) => hasSlat(fieldsOf(slat)));
  draft.add(
    [
      `blind ${name} up=${up} down=${down} open-time=30s close-time=30s`,
      hasSlats ? 'tilt-time=1.5s' : '',
      scale.fixed('default', node.blindPosDefaultType, node.blindPosDefault),
      `step=${Math.max(0.1, scale.step(node.blindIncrement) || 1)}`,
      expireText(node),
    ],
    `${FILL_IN} pins and times`,
  );
  if (hasSlat({ type: node.slatPosDefaultType, value: node.slatPosDefault }))
    draft.lose('the default slat position is left out: a rule with slat N can set one');
  importShading(draft, node, name, scale);
  importRules(draft, node, name, (rule) => actionText(draft, scale, rule));
}
