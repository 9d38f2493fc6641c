// Keeps each thing at the level decided for it, and looks again only when that could have changed.
import { uptime } from '../../../board/clock';
import { move } from '../drive/motor';
import { setOutput } from '../drive/output';
import { Urgency } from '../drive/route';
import type { Motor } from '../drive/wiring';
import { deferWrites, isDeferred } from '../store/journal';
import { packJson } from '../text/json';
import type { SkyPosition } from '../sun/position';
import { announce } from '../text/log';
import { hasText } from '../text/search';
import { SECOND } from '../time/arithmetic';
import { hasTime, now } from '../time/clock';
import { after, isBusy } from '../timer/queue';
import { calibration, endCalibration } from './calibration';
import { config } from './config';
import { decide } from './decide';
import { explain, levelText } from './explain';
import { hooks } from './hooks';
import { Code, type Decision, type Thing, type Level } from './model';
import { momentAt, type Moment } from './moment';
import { overrideKey, saveOverride } from './state';

/** Lets a configuration be typed or pasted whole before anything moves by it. */
const QUIET_TIME = 2 * SECOND;
/** Keeps rules that read each other's levels from chasing each other at full speed. */
const LEVEL_ECHO_TIME = SECOND / 2;

let quietUntil = 0;
/** In safe mode no rule is loaded, so the default level must not be taken for a decision. */
export let isSafeMode = false;

export function setSafeMode(isOn: boolean): void {
  isSafeMode = isOn;
}

export function momentNow(): Moment {
  const moment = momentAt(config, config.things, now(), hasTime() && !isSafeMode);
  moment.isHurried = isBusy();
  return moment;
}

/** Makes `decision` the thing's own, and keeps its override in step with it. */
export function adopt(thing: Thing, decision: Decision, hasClock: boolean): void {
  const { override } = thing;
  thing.decision = decision;
  if (!override) return;
  if (decision.hasOverrideEnded) {
    thing.override = undefined;
    const wasDeferring = deferWrites(isDeferred(overrideKey(thing.name)));
    saveOverride(thing);
    deferWrites(wasDeferring);
  } else if (hasClock && override.clearing?.join() !== decision.clearing.join()) {
    if (!override.clearing) override.automatic = decision.automatic;
    override.clearing = decision.clearing;
    saveOverride(thing);
  }
}

/** Whether a switch is to stay on a while longer. */
function isRunningOn(thing: Thing, decision: Decision, urgency: Urgency): boolean {
  const isOverridden = decision.code === Code.Override || decision.code === Code.ExpiringOverride;
  if (!thing.runOn || decision.level !== 0 || !thing.level || urgency || isOverridden || decision.hasOverrideEnded) {
    thing.offAt = undefined;
    return false;
  }
  thing.offAt = thing.offAt ?? uptime() + thing.runOn;
  return uptime() < thing.offAt;
}

function needsMove(motor: Motor, level: number, slat: number | undefined, urgency: Urgency): boolean {
  if (level !== motor.goal || urgency === Urgency.Manual) return true;
  if (motor.route)
    return (
      (urgency === Urgency.Urgent && !motor.route.isUrgent && !motor.route.hasStarted) || isSlatOff(motor, level, slat)
    );
  return isSlatOff(motor, level, slat);
}

function isSlatOff(motor: Motor, level: number, slat: number | undefined): boolean {
  return motor.tiltTime > 0 && level < 100 && (slat ?? (level ? motor.goalSlat : 0)) !== motor.goalSlat;
}

/** Sets the relays going. Returns whether anything had to change. */
export function carryOut(thing: Thing, level: Level, slat: number | undefined, urgency: Urgency): boolean {
  const { motor } = thing;
  const decision = thing.decision as Decision;
  if (motor) {
    const goal = (level ?? (slat === undefined ? null : motor.goal)) as number | null;
    if (goal === null || !needsMove(motor, goal, slat, urgency)) return false;
    move(motor, { level: goal, slat, urgency, lowest: decision.lowest, highest: decision.highest });
  } else {
    if (level === null || isRunningOn(thing, decision, urgency) || level === thing.level) return false;
    if (thing.output) setOutput(thing.output, level as number);
    thing.level = level;
  }
  reviewReaders(`@${thing.name.toLowerCase()}`, LEVEL_ECHO_TIME);
  return true;
}

function announceDecision(news: { thing: Thing; sun?: SkyPosition }): void {
  const { thing } = news;
  const decision = thing.decision as Decision;
  const slat = decision.slat === undefined ? '' : `, slats ${decision.slat}`;
  announce(`${thing.name}: ${levelText(thing, decision.level)}${slat}: ${explain(thing, decision, news.sun)}`);
}

export function reviewIn(thing: Thing, delay: number): void {
  after(`r${thing.id}`, delay, review, thing);
}

function review(thing: Thing): void {
  // Taking a configuration apart unsets its inputs, which asks for a review of things that are about to go.
  if (!config.things.includes(thing)) return;
  const moment = momentNow();
  const decision = decide(thing, thing.override, moment, thing.decision);
  adopt(thing, decision, moment.hasTime);
  if (calibration?.thing === thing) {
    if (!decision.importance) return reviewIn(thing, decision.next - now());
    endCalibration('an important rule has taken over');
  }
  if (uptime() < quietUntil) return reviewIn(thing, quietUntil - uptime());
  const hasChanged = carryOut(
    thing,
    decision.level,
    decision.slat,
    decision.importance ? Urgency.Urgent : Urgency.Automatic,
  );
  const runOnLeft = (thing.offAt ?? 0) - uptime();
  reviewIn(thing, Math.min(decision.next - now(), runOnLeft > 0 ? runOnLeft : Infinity));
  // While another motor runs, putting it into words is left for a callback of its own.
  if (hasChanged && moment.isHurried) after(`a${thing.id}`, 0, announceDecision, { thing, sun: moment.sun });
  else if (hasChanged) announceDecision({ thing, sun: moment.sun });
  if (config.mqtt) hooks.onThingChange(thing);
}

/** Looks again at each thing whose rules name `key`: a variable's, or `@` and a thing's name. */
export function reviewReaders(key: string, delay: number): void {
  const mention = packJson(key);
  for (const thing of config.things) {
    if (thing.rules.concat(thing.oversteers ?? []).some((packed: string) => hasText(packed, mention)))
      reviewIn(thing, delay);
  }
}

export function reviewSoon(thing: Thing): void {
  reviewIn(thing, Math.max(0, quietUntil - uptime()));
}

export function reviewAll(): void {
  for (const thing of config.things) reviewSoon(thing);
}

/** After start-up or a change of configuration. */
export function reviewAllAfterQuiet(): void {
  quietUntil = uptime() + QUIET_TIME;
  reviewAll();
}
