import { makeOutput, writePin, writePwm } from '../../../board/pins';

/** The pin of a switch. */
export interface Output {
  pin: number;
  isActiveLow: boolean;
  /** Otherwise any level above 0 is fully on, as a relay needs. */
  hasPwm: boolean;
}

export function attachOutput(output: Output): void {
  makeOutput(output.pin, output.isActiveLow);
}

export function setOutput(output: Output, level: number): void {
  if (output.hasPwm && level > 0 && level < 100) writePwm(output.pin, (output.isActiveLow ? 100 - level : level) / 100);
  else writePin(output.pin, level > 0 !== output.isActiveLow);
}
