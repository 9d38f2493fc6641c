// The end of an override or a variable, through clock steps and power cuts.
import { uptime } from '../../../board/clock';
import { clockOffset, hasTime, now } from './clock';

/** A smaller correction of the clock is not worth a write to flash. */
const NOTABLE_STEP = 2000;

export interface Expiry {
  /** On uptime. */
  deadline: number;
  /** In UTC, or 0 while the time is unknown. */
  instant: number;
  /** How long it was meant to last, for a start without the time. */
  span: number;
  /** Whether the instant leads and the deadline follows it, rather than the reverse. */
  isFixed?: boolean;
}

export function expiryIn(span: number): Expiry {
  return { deadline: uptime() + span, instant: hasTime() ? now() + span : 0, span };
}

export function expiryAt(instant: number): Expiry {
  return { deadline: instant - clockOffset, instant, span: instant - now(), isFixed: true };
}

/** From what was stored. Without the time it lasts its whole span again. */
export function restoreExpiry(instant: number, span: number): Expiry {
  const expiry: Expiry = { deadline: uptime() + span, instant, span, isFixed: instant > 0 };
  realign(expiry);
  return expiry;
}

/** Follows a step of the clock. Returns whether the instant has changed and should be stored again. */
export function realign(expiry: Expiry): boolean {
  if (!hasTime()) return false;
  if (expiry.isFixed) expiry.deadline = Math.min(expiry.instant - clockOffset, uptime() + expiry.span + NOTABLE_STEP);
  if (Math.abs(expiry.deadline + clockOffset - expiry.instant) <= NOTABLE_STEP || expiry.isFixed) return false;
  expiry.instant = expiry.deadline + clockOffset;
  return true;
}
