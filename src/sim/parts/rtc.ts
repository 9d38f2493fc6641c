// A clock chip as its registers show it.
import type { VirtualClock } from '../clock';

export type ChipName = 'ds3231' | 'ds1307' | 'pcf8563';

const STOPPED = 0x80;
const LAYOUTS = {
  ds3231: { address: 0x68, size: 0x13, seconds: 0, day: 4, weekday: 3, flag: 0x0f },
  ds1307: { address: 0x68, size: 0x40, seconds: 0, day: 4, weekday: 3, flag: 0 },
  pcf8563: { address: 0x51, size: 0x10, seconds: 2, day: 3, weekday: 4, flag: 2 },
};

const toBcd = (value: number): number => parseInt(String(value), 16);
const fromBcd = (value: number): number => Number(value.toString(16));

export class RtcChip {
  name: ChipName = 'ds3231';
  /** `stuck` holds the bus low: each call blocks for a second before it fails. */
  bus: 'working' | 'absent' | 'stuck' = 'working';
  /** How much faster than true time it runs, in parts per million. */
  drift = 0;
  readonly registers = new Uint8Array(0x40);
  private pointer = 0;
  private setTo: number;
  private setAt: number;

  constructor(
    private readonly clock: VirtualClock,
    private readonly block: (duration: number) => void,
  ) {
    this.setTo = this.setAt = clock.now;
  }

  get time(): number {
    return this.setTo + (this.clock.now - this.setAt) * (1 + this.drift / 1e6);
  }

  set(time: number): void {
    [this.setTo, this.setAt] = [time, this.clock.now];
    this.registers[LAYOUTS[this.name].flag] &= ~STOPPED;
  }

  /** As after an empty battery. */
  markStopped(): void {
    this.registers[LAYOUTS[this.name].flag] |= STOPPED;
  }

  write(address: number, [pointer, ...values]: number[]): void {
    const { size, seconds } = this.select(address);
    this.latch();
    this.pointer = pointer;
    values.forEach((value, i) => (this.registers[(pointer + i) % size] = value));
    if (pointer <= seconds && pointer + values.length > seconds) this.takeOver();
  }

  read(address: number, count: number): number[] {
    const { size } = this.select(address);
    return Array.from({ length: count }, () => this.registers[this.pointer++ % size]);
  }

  private select(address: number): (typeof LAYOUTS)[ChipName] {
    if (this.bus === 'stuck') this.block(1000);
    if (this.bus !== 'working' || address !== LAYOUTS[this.name].address) throw new Error('I2C: no acknowledgement');
    return LAYOUTS[this.name];
  }

  private latch(): void {
    const { seconds, day, weekday } = LAYOUTS[this.name];
    const date = new Date(Math.floor(this.time));
    const view = this.registers.subarray(seconds);
    view[0] = (view[0] & STOPPED) | toBcd(date.getUTCSeconds());
    view.set([date.getUTCMinutes(), date.getUTCHours()].map(toBcd), 1);
    view[day] = toBcd(date.getUTCDate());
    view[weekday] = date.getUTCDay() + (this.name === 'pcf8563' ? 0 : 1);
    view.set([date.getUTCMonth() + 1, date.getUTCFullYear() % 100].map(toBcd), 5);
  }

  /** Writing the seconds restarts the second. */
  private takeOver(): void {
    const { seconds, day } = LAYOUTS[this.name];
    const field = (index: number, mask: number): number => fromBcd(this.registers[seconds + index] & mask);
    this.setTo = Date.UTC(
      2000 + field(6, 0xff),
      field(5, 0x1f) - 1,
      field(day, 0x3f),
      field(2, 0x3f),
      field(1, 0x7f),
      field(0, 0x7f),
    );
    this.setAt = this.clock.now;
  }
}
