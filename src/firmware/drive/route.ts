// Plans the runs that take a blind to a level and its slats to an angle.
import { clamp } from '../text/numbers';
import { positionOf } from './curve';
import type { Motor, Route } from './wiring';

export const enum Urgency {
  /** Waits its turn and for a hot motor, and may pass an end stop first. */
  Automatic,
  /** An important rule. */
  Urgent,
  /** Urgent, and an end gets the whole travel time whatever the estimate says. */
  Manual,
}

export interface Order {
  level: number;
  slat?: number;
  urgency: Urgency;
  /** The levels that a detour to an end stop should stay within. */
  lowest: number;
  highest: number;
}

/** After this many partial moves the estimate may be off by more than the overrun covers. */
const DOUBTFUL_MOVES = 5;

/** Where the main run must end so that turning the slats afterwards lands on `target`. */
function beforeTilting(motor: Motor, from: number, target: number, slat: number): number {
  const tilt = motor.tiltTime;
  // So near that turning the slats is all there is to do.
  if (Math.abs(target - from) <= (100 * tilt) / motor.openTime && motor.goal !== null) return from;
  const stop =
    target < from ? target - (slat * tilt) / motor.openTime : target + ((100 - slat) * tilt) / motor.closeTime;
  return clamp(stop, 0, 100);
}

export function planRoute(motor: Motor, order: Order): Route {
  const target = positionOf(motor, order.level);
  const isEnd = target === 0 || target === 100;
  const route: Route = {
    stops: [target],
    isWholeTravel: motor.position === null,
    isUrgent: order.urgency > Urgency.Automatic,
    startsAt: 0,
  };
  // Closed means closed, unless slats are asked for; and an open blind has none to see.
  if (motor.tiltTime && target < 100) route.finalSlat = isEnd ? order.slat : (order.slat ?? motor.keptSlat);
  if (isEnd) {
    if (order.urgency === Urgency.Manual || motor.partialMoves >= DOUBTFUL_MOVES) route.isWholeTravel = true;
    if (route.finalSlat !== undefined && motor.goal === 0 && !motor.route) route.stops = [];
    return route;
  }
  const home = order.lowest > 0 || (order.highest === 100 && target >= 50) ? 100 : 0;
  const isDue = motor.rehome > 0 && motor.partialMoves >= motor.rehome && !route.isUrgent && home <= order.highest;
  const isHoming = motor.position === null || isDue;
  if (route.finalSlat !== undefined) {
    route.stops[0] = beforeTilting(motor, isHoming ? home : (motor.position as number), target, route.finalSlat);
  }
  if (isHoming) {
    route.stops.unshift(home);
    route.isWholeTravel = true;
  }
  return route;
}
