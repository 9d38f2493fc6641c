export interface Profile {
  /** The pins of the relays R1, R2 and so on. All are active high. */
  relays: number[];
  /** Where the clock chip is looked for. */
  sda: number;
  scl: number;
  /** Pins that other parts of the board use. */
  reserved: number[];
}

export const PROFILE_NAMES = 'devkit t-relay t-relay-8 esp32-evb';

/** The sources of these pins are in docs/wiring.md. */
export function profileOf(name: string | undefined): Profile {
  switch (name) {
    case 't-relay':
      return { relays: [21, 19, 18, 5], sda: 23, scl: 22, reserved: [] };
    case 't-relay-8':
      return { relays: [33, 32, 13, 12, 21, 19, 18, 5], sda: 23, scl: 22, reserved: [] };
    case 'esp32-evb':
      // Ethernet, CAN and infrared.
      return { relays: [32, 33], sda: 13, scl: 16, reserved: [18, 19, 21, 22, 23, 25, 26, 27, 5, 35, 12, 39] };
    default:
      return { relays: [], sda: 21, scl: 22, reserved: [] };
  }
}
