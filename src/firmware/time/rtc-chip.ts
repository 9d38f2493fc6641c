// The DS3231, DS1307 and PCF8563, kept in UTC. Bus errors are thrown.
import { readRegisters, writeRegisters } from '../../../board/i2c';
import { DAY, SECOND, civilDate, weekdayOf } from './arithmetic';
import { validDay } from './instant';

export const CHIP_NAMES = 'ds3231 ds1307 pcf8563';
export const enum Chip {
  Ds3231,
  Ds1307,
  Pcf8563,
}

const DS_ADDRESS = 0x68;
const DS3231_CONTROL = 0x0e;
const DS3231_STATUS = 0x0f;
const PCF_ADDRESS = 0x51;
const PCF_CONTROL = 0;
const PCF_SECONDS = 2;
const PCF_STOPPED = 0x20;
/** In the DS3231's status, and in the seconds of the other two: the time cannot be trusted. */
const OSCILLATOR_STOPPED = 0x80;
const TWELVE_HOUR_MODE = 0x40;
const AFTERNOON = 0x20;

function fromBcd(value: number): number {
  return (value & 15) > 9 ? NaN : (value >> 4) * 10 + (value & 15);
}

function toBcd(value: number): number {
  return Math.floor(value / 10) * 16 + (value % 10);
}

/** The start of the chip's current second, or NaN if it has stopped or holds nonsense. */
export function readChip(chip: Chip): number {
  const isPcf = chip === Chip.Pcf8563;
  const registers = isPcf ? readRegisters(PCF_ADDRESS, PCF_SECONDS, 7) : readRegisters(DS_ADDRESS, 0, 7);
  const flags = chip === Chip.Ds3231 ? readRegisters(DS_ADDRESS, DS3231_STATUS, 1)[0] : registers[0];
  if (flags & OSCILLATOR_STOPPED || (isPcf && readRegisters(PCF_ADDRESS, PCF_CONTROL, 1)[0] & PCF_STOPPED)) return NaN;
  // Another firmware may have left a DS chip counting twelve hours.
  const hour =
    !isPcf && registers[2] & TWELVE_HOUR_MODE
      ? (fromBcd(registers[2] & 0x1f) % 12) + (registers[2] & AFTERNOON ? 12 : 0)
      : fromBcd(registers[2] & 0x3f);
  const minute = fromBcd(registers[1] & 0x7f);
  const second = fromBcd(registers[0] & 0x7f);
  const day = validDay(
    2000 + fromBcd(registers[6]),
    fromBcd(registers[5] & 0x1f),
    fromBcd(registers[isPcf ? 3 : 4] & 0x3f),
  );
  return hour < 24 && minute < 60 && second < 60 ? day * DAY + ((hour * 60 + minute) * 60 + second) * SECOND : NaN;
}

export function writeChip(chip: Chip, utc: number): void {
  const days = Math.floor(utc / DAY);
  const date = civilDate(days);
  const seconds = Math.floor((utc - days * DAY) / SECOND);
  const time = [seconds % 60, Math.floor(seconds / 60) % 60, Math.floor(seconds / 3600)];
  const dayAndWeekday = chip === Chip.Pcf8563 ? [date.day, weekdayOf(days)] : [weekdayOf(days) + 1, date.day];
  const registers = time.concat(dayAndWeekday, date.month, date.year - 2000).map(toBcd);
  if (chip === Chip.Pcf8563) {
    writeRegisters(PCF_ADDRESS, PCF_SECONDS, registers);
    writeRegisters(PCF_ADDRESS, PCF_CONTROL, [0]);
    return;
  }
  writeRegisters(DS_ADDRESS, 0, registers);
  // The oscillator is to run on the battery too, with the square wave off; then the stop flag is cleared.
  if (chip === Chip.Ds3231) writeRegisters(DS_ADDRESS, DS3231_CONTROL, [0x1c, 0]);
}
