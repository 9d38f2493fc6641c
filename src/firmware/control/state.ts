// Overrides and positions in flash, under the thing's name, so that they outlast a new configuration.
import type { Motor } from '../drive/wiring';
import { saveIfPossible, stored } from '../store/journal';
import { packJson } from '../text/json';
import { restoreExpiry } from '../time/expiry';
import type { Level, Override, Thing } from './model';

const MOVING = 'moving';

type StoredOverride = [Level, number | null, number, number, number, number, Level, number[] | null];
type StoredPosition = [number, number, number, number | null, number | null, number | null, number, number];

export function overrideKey(name: string): string {
  return `o:${name.toLowerCase()}`;
}

export function positionKey(name: string): string {
  return `p:${name.toLowerCase()}`;
}

export function encodeOverride(override: Override | undefined): string {
  if (!override) return '';
  const { expiry } = override;
  const fields: StoredOverride = [
    override.level,
    override.slat ?? null,
    override.importance,
    expiry ? expiry.instant : 0,
    expiry ? expiry.span : 0,
    override.endsOnChange ? 1 : 0,
    override.automatic ?? null,
    override.clearing ?? null,
  ];
  return packJson(fields);
}

export function saveOverride(thing: Thing): void {
  saveIfPossible(overrideKey(thing.name), encodeOverride(thing.override));
}

export function restoreOverride(thing: Thing): void {
  const text = stored(overrideKey(thing.name));
  if (!text) return;
  const [level, slat, importance, instant, span, endsOnChange, automatic, clearing] = JSON.parse(
    text,
  ) as StoredOverride;
  if (typeof level === 'string' && (thing.motor || thing.output)) return;
  const expiry = span ? restoreExpiry(instant, span) : undefined;
  thing.override = {
    level,
    slat: slat ?? undefined,
    importance,
    expiry,
    endsOnChange: endsOnChange > 0,
    automatic,
    clearing: clearing ?? undefined,
  };
}

/** While it moves, flash says only that, so that a power cut leaves the position unknown rather than wrong. */
export function savePosition(thing: Thing, motor: Motor): void {
  const fields: StoredPosition = [
    motor.upPin,
    Math.round((motor.position ?? 0) * 100),
    Math.round(motor.slat),
    motor.goal,
    motor.goalSlat ?? null,
    motor.keptSlat ?? null,
    motor.partialMoves,
    motor.lastDirection,
  ];
  const text = motor.route?.hasStarted || motor.direction || motor.position === null ? MOVING : packJson(fields);
  if (text !== stored(positionKey(thing.name)) && (text === MOVING || !motor.route))
    saveIfPossible(positionKey(thing.name), text);
}

/** Returns whether it may have been running when the power went. */
export function restorePosition(thing: Thing, motor: Motor): boolean {
  const text = stored(positionKey(thing.name));
  if (!text || text === MOVING) return text === MOVING;
  const [upPin, hundredths, slat, goal, goalSlat, keptSlat, partialMoves, lastDirection] = JSON.parse(
    text,
  ) as StoredPosition;
  // On other pins it is another motor, or runs the other way.
  if (upPin !== motor.upPin) return false;
  Object.assign(motor, {
    position: hundredths / 100,
    slat,
    goal,
    goalSlat: goalSlat ?? undefined,
    keptSlat: keptSlat ?? undefined,
    partialMoves,
    // It may have stopped a moment before the start, so reversing still waits for the pause.
    lastDirection,
    switchedAt: 0,
  });
  return false;
}
