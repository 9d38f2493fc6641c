/** The Linux build has its console on a device that it calls USB. A classic ESP32 has no such device. */
const port = typeof USB === 'undefined' ? Serial1 : USB;

/** Takes the port from the JavaScript console. `force` keeps Telnet and Bluetooth from claiming that console. */
export function takeSerial(onData: (text: string) => void): void {
  port.on('data', onData);
  E.setConsole(null, { force: true });
}

export function ignoreSerial(): void {
  port.removeAllListeners('data');
}

export function giveSerialBack(): void {
  ignoreSerial();
  E.setConsole(port, { force: true });
}

export function writeSerial(text: string): void {
  port.write(text);
}
