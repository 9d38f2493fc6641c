// Each call throws if no chip answers, and blocks for up to a second if the bus is stuck.

export function openBus(sda: number, scl: number): void {
  I2C1.setup({ sda, scl, bitrate: 100000 });
}

export function readRegisters(address: number, first: number, count: number): Uint8Array {
  I2C1.writeTo(address, [first]);
  return I2C1.readFrom(address, count);
}

export function writeRegisters(address: number, first: number, values: number[]): void {
  I2C1.writeTo(address, [first].concat(values));
}
