// Orders from a person, a job or the network.
import { halt } from '../drive/motor';
import { Urgency } from '../drive/route';
import { clamp } from '../text/numbers';
import { hasTime } from '../time/clock';
import { expiryIn, realign } from '../time/expiry';
import { calibration, endCalibration } from './calibration';
import { config } from './config';
import { carryOut, reviewIn } from './controller';
import { describeOverride, describeRule } from './explain';
import { Expire, currentLevel, type Decision, type Level, type Override, type Thing } from './model';
import { saveOverride } from './state';

/** Why an order of this importance is refused now, or ''. `thing.decision` must be up to date. */
export function objection(thing: Thing, importance: number, isExact?: boolean): string {
  const decision = thing.decision as Decision;
  if (decision.guard > importance)
    return `${thing.name}: ${describeRule(thing, decision.guardRule as number)} is more important`;
  return overrideObjection(thing, importance, isExact);
}

/** Why the override in force does not yield to this importance, or ''. */
export function overrideObjection(thing: Thing, importance: number, isExact?: boolean): string {
  const held = thing.override?.importance;
  if (held && (isExact ? held !== importance : held > importance))
    return `${thing.name}: ${describeOverride(thing.override as Override)}`;
  return '';
}

/** One that expires as the thing's `expire` says, unless it has an importance. */
export function makeOverride(thing: Thing, level: Level, importance: number): Override {
  const decision = thing.decision as Decision;
  const expire = importance ? Expire.Never : thing.expire;
  const override: Override = {
    level,
    importance,
    expiry: expire > 0 ? expiryIn(expire) : undefined,
    endsOnChange: expire === Expire.OnChange,
  };
  return hasTime() ? Object.assign(override, { automatic: decision.automatic, clearing: decision.clearing }) : override;
}

/** Puts an override into force at once, within the limits of important rules. The caller stores it. */
export function enforce(thing: Thing, override: Override, urgency: Urgency): void {
  const decision = thing.decision as Decision;
  const { level } = override;
  if (calibration?.thing === thing) endCalibration('it was given another order');
  thing.override = override;
  const isLimited =
    typeof level === 'number' &&
    (decision.lowest > 0 || decision.highest < 100) &&
    clamp(level, decision.lowest, decision.highest) !== level;
  // Whether a limit outranks this override is for the full decision to say.
  if (!isLimited) carryOut(thing, level, override.slat, urgency);
  reviewIn(thing, 0);
}

/** Stops it, and makes where it is the level of `override`. */
export function holdWhereItIs(thing: Thing, override: Override): void {
  if (calibration?.thing === thing) endCalibration('it was stopped');
  if (thing.motor) halt(thing.motor);
  override.level = currentLevel(thing);
  override.slat = thing.motor?.goalSlat;
  thing.override = override;
  reviewIn(thing, 0);
}

export function release(thing: Thing): void {
  thing.override = undefined;
  reviewIn(thing, 0);
}

/** After a step of the clock. */
export function realignOverrides(): void {
  for (const thing of config.things) if (thing.override?.expiry && realign(thing.override.expiry)) saveOverride(thing);
}
