// What wall buttons mean. The relay comes first, and flash after it.
import { uptime } from '../../../board/clock';
import type { Contact } from '../drive/contacts';
import { Urgency } from '../drive/route';
import { Direction, type Motor } from '../drive/wiring';
import { announce } from '../text/log';
import { MINUTE, SECOND } from '../time/arithmetic';
import { after, cancel } from '../timer/queue';
import type { Thing } from './model';
import { enforce, holdWhereItIs, makeOverride, objection, release } from './overrides';
import { saveOverride } from './state';

const LONGEST_TAP = SECOND;
const RELEASE_HOLD = 2 * SECOND;
/** A button that is down for longer is stuck, and no longer half of a two-button press. */
const LONGEST_HOLD = MINUTE;
/** Each change of a contact adds this much to its unrest, which runs off in real time. */
const UNREST_A_CHANGE = 2 * SECOND;
const MOST_UNREST = 2 * MINUTE;
const CALM_TIME = 10 * SECOND;

export interface Button extends Contact {
  owner: Thing;
  /** The uptime of the press, while it lasts. */
  pressedAt?: number;
  /** Whether this press started the motor. */
  hasStarted?: boolean;
  /** The other of a pair. */
  partner?: Button;
  /** The uptime at which its unrest will have run off. */
  calmAt?: number;
  isChattering?: boolean;
}

function stop(thing: Thing): void {
  holdWhereItIs(thing, makeOverride(thing, null, 0));
  saveOverride(thing);
}

/** A single button goes the other way than last time, unless it is at that end already. */
function levelFor(button: Button, motor: Motor | undefined): number {
  const thing = button.owner;
  if (!motor) return thing.level ? 0 : 100;
  if (thing.buttons.length > 1) return button.pin === thing.buttons[0] ? 100 : 0;
  return motor.goal === 100 || (motor.goal !== 0 && motor.lastDirection === Direction.Up) ? 0 : 100;
}

function returnToAutomatic(thing: Thing): void {
  if (thing.override?.importance) return;
  release(thing);
  saveOverride(thing);
  announce(`${thing.name}: back to automatic`);
}

function press(button: Button): void {
  const thing = button.owner;
  const { motor } = thing;
  const refusal = objection(thing, 0);
  button.pressedAt = button.edgeAt;
  button.hasStarted = false;
  if (refusal) return announce(`${refusal}; the button is ignored`);
  const isBoth = button.edgeAt - (button.partner?.pressedAt ?? -Infinity) < LONGEST_HOLD;
  if (isBoth || (motor?.route && (motor.route.hasStarted || motor.route.isUrgent))) stop(thing);
  else {
    const level = levelFor(button, motor);
    enforce(thing, makeOverride(thing, level, 0), Urgency.Manual);
    saveOverride(thing);
    button.hasStarted = true;
    announce(`${thing.name}: ${motor ? (level ? 'open' : 'closed') : level ? 'on' : 'off'}: the button was pressed`);
  }
  if (isBoth) (button.partner as Button).hasStarted = false;
  if (isBoth || !motor) after(`b${thing.id}`, button.edgeAt + RELEASE_HOLD - uptime(), returnToAutomatic, thing);
}

function letGo(button: Button): void {
  const thing = button.owner;
  const isLong = button.edgeAt - (button.pressedAt as number) > LONGEST_TAP;
  if (isLong && button.hasStarted && thing.motor?.route?.isUrgent && !objection(thing, 0)) stop(thing);
  if (button.pressedAt !== undefined) cancel(`b${thing.id}`);
  button.pressedAt = undefined;
}

function calmDown(button: Button): void {
  button.isChattering = false;
  button.calmAt = 0;
}

export function onButton(button: Button): void {
  const thing = button.owner;
  button.calmAt = Math.max(button.calmAt ?? 0, button.edgeAt) + UNREST_A_CHANGE;
  if (!button.isChattering && button.calmAt - button.edgeAt < MOST_UNREST) {
    if (button.isClosed) return press(button);
    return letGo(button);
  }
  after(`u${button.pin}`, CALM_TIME, calmDown, button);
  if (button.isChattering) return;
  button.isChattering = true;
  button.pressedAt = undefined;
  announce(`${thing.name}: the button on D${button.pin} chatters, and is ignored until it is still`);
  if (thing.motor?.route && !objection(thing, 0)) stop(thing);
}
