// The fixed-point tables for geometry that is given in degrees.
import { DEGREE, ONE, angleOf, sine } from './trigonometry';

export function sinDegrees(degrees: number): number {
  return sine(degrees * DEGREE) / ONE;
}

export function cosDegrees(degrees: number): number {
  return sine((degrees + 90) * DEGREE) / ONE;
}

export function degreesOf(y: number, x: number): number {
  return angleOf(y, x) / DEGREE;
}
