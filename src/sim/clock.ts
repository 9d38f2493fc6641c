export interface Appointment {
  at: number;
  run: () => void;
}

/** The true time, in Unix milliseconds, and everything that is to happen in it. */
export class VirtualClock {
  private readonly appointments: Appointment[] = [];

  constructor(public now: number) {}

  get next(): number {
    return this.appointments[0]?.at ?? Infinity;
  }

  /** Appointments for the same time keep their order. */
  after(delay: number, run: () => void): Appointment {
    const appointment = { at: this.now + delay, run };
    this.appointments.splice(this.appointments.findLastIndex(({ at }) => at <= appointment.at) + 1, 0, appointment);
    return appointment;
  }

  cancel(appointment: Appointment | undefined): void {
    const index = appointment ? this.appointments.indexOf(appointment) : -1;
    if (index >= 0) this.appointments.splice(index, 1);
  }

  /** A blocked interpreter may carry the time past `end`. What it missed meanwhile happens late, but happens. */
  runUntil(end: number): void {
    while (this.next <= Math.max(end, this.now)) {
      const appointment = this.appointments.shift() as Appointment;
      this.now = Math.max(this.now, appointment.at);
      appointment.run();
    }
    this.now = Math.max(this.now, end);
  }
}
