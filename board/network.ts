export type Connection = EspruinoSocket;
export type Datagrams = EspruinoDatagramSocket;

export function onWifi(onUp: () => void, onDown: () => void): void {
  require('Wifi').on('connected', onUp);
  require('Wifi').on('disconnected', onDown);
}

/** Espruino tries three times and then gives up for good. */
export function joinWifi(ssid: string, password: string, done: (error: string | null) => void): void {
  require('Wifi').connect(ssid, password ? { password } : {}, done);
}

export function leaveWifi(): void {
  require('Wifi').disconnect();
}

/** Does not block. A second lookup displaces the first. */
export function lookUpHost(name: string, done: (address: string | null) => void): void {
  require('Wifi').getHostByName(name, done);
}

/** Does not block. Calls back for each of five echoes that is answered. */
export function pingHost(address: string, onAnswer: () => void): void {
  require('Wifi').ping(address, (result) => {
    if (result.bytes > 0 && result.timeoutCount < result.totalCount) onAnswer();
  });
}

/** Sends one datagram, and reports those that come back from the same address and port. */
export function exchangeDatagram(
  address: string,
  port: number,
  bytes: string,
  onReply: (bytes: string) => void,
): Datagrams {
  const socket = require('dgram').createSocket('udp4');
  socket.on('message', (reply, sender) => {
    if (sender.address === address && sender.port === port) onReply(reply);
  });
  socket.on('error', ignoreError);
  socket.send(bytes, port, address);
  return socket;
}

/** Blocks until the host answers, and throws if it refuses. Never pass a name: its lookup would block too. */
export function connectTcp(address: string, port: number): Connection {
  const socket = require('net').connect({ host: address, port });
  socket.on('error', ignoreError);
  return socket;
}

function ignoreError(): void {
  // Without a listener the error would be thrown. A `close` event or a timeout follows it, and that is handled.
}
