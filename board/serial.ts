/** Takes the port from the JavaScript console. `force` keeps Telnet and Bluetooth from claiming that console. */
export function takeSerial(onData: (text: string) => void): void {
  Serial1.on('data', onData);
  E.setConsole(null, { force: true });
}

export function ignoreSerial(): void {
  Serial1.removeAllListeners('data');
}

export function giveSerialBack(): void {
  ignoreSerial();
  E.setConsole('Serial1', { force: true });
}

export function writeSerial(text: string): void {
  Serial1.write(text);
}
