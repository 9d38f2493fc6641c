// The low-precision series of Meeus, Astronomical Algorithms, chapters 12 and 25, with its slowly
// changing terms fixed at their values for 2050. Time is counted in days from 1970.
import { DAY } from '../time/arithmetic';
import type { Site } from './site';
import { DEGREE, QUARTER_TURN, angleOf, roughSine, sine, squareRoot } from './trigonometry';

/** Degrees. The azimuth runs clockwise from north; the elevation is unrefracted. */
export interface SkyPosition {
  azimuth: number;
  elevation: number;
}

export const J2000 = 10957.5;
export const SIN_OBLIQUITY = 13031;
export const COS_OBLIQUITY = 30065;

const ANOMALY_RATE = 0.98560028 * DEGREE;
const ANOMALY_AT_EPOCH = 357.52911 * DEGREE - J2000 * ANOMALY_RATE;
const LONGITUDE_RATE = 0.98564736 * DEGREE;
/** Less the aberration, plus the sun's way in the 80 s by which dynamical time leads UTC. */
const LONGITUDE_AT_EPOCH = (280.46646 - 0.00569 + 0.0009) * DEGREE - J2000 * LONGITUDE_RATE;
export const SIDEREAL_RATE = 360.98564736629 * DEGREE;
export const SIDEREAL_AT_EPOCH = 280.46061837 * DEGREE - J2000 * SIDEREAL_RATE;
/** The equation of the centre: 1.9122 and 0.0199 degrees, per unit of a sine. */
const CENTRE = 2.71964;
const SECOND_CENTRE = 0.02836;

export function eclipticLongitude(days: number): number {
  const anomaly = ANOMALY_AT_EPOCH + ANOMALY_RATE * days;
  return LONGITUDE_AT_EPOCH + LONGITUDE_RATE * days + CENTRE * sine(anomaly) + SECOND_CENTRE * roughSine(2 * anomaly);
}

/** From a unit vector whose x points to the equinox and whose z to the celestial pole. */
export function toHorizon(site: Site, days: number, x: number, y: number, z: number): SkyPosition {
  const sidereal = SIDEREAL_AT_EPOCH + SIDEREAL_RATE * days + site.longitude;
  const sin = sine(sidereal);
  const cos = sine(sidereal + QUARTER_TURN);
  const meridian = (x * cos + y * sin) >> 15;
  const west = x * sin - y * cos;
  const south = meridian * site.sinLatitude - z * site.cosLatitude;
  const up = meridian * site.cosLatitude + z * site.sinLatitude;
  return {
    azimuth: (angleOf(west, south) / DEGREE + 180) % 360,
    elevation: angleOf(up, squareRoot(west * west + south * south)) / DEGREE,
  };
}

export function sunPosition(site: Site, utc: number): SkyPosition {
  const days = utc / DAY;
  const longitude = eclipticLongitude(days);
  const sin = sine(longitude);
  return toHorizon(
    site,
    days,
    sine(longitude + QUARTER_TURN),
    (sin * COS_OBLIQUITY) >> 15,
    (sin * SIN_OBLIQUITY) >> 15,
  );
}
