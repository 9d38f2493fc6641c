import { createSocket } from 'node:dgram';
import { connect } from 'node:net';
import type { Host } from './hosts';

/** A host on the real network. `inStep` runs its argument with the virtual clock brought up to date. */
export function realHost(name: string, inStep: (run: () => void) => void): Host {
  return {
    state: 'up',
    accept(port, wire) {
      const socket = connect({ host: name, port, family: 4, noDelay: true });
      socket.on('data', (bytes) => inStep(() => wire.deliver(bytes.toString('latin1'))));
      socket.on('close', () => inStep(() => wire.hangUp()));
      socket.on('error', () => socket.destroy());
      return { receive: (bytes) => void socket.write(bytes, 'latin1'), close: () => socket.destroySoon() };
    },
    acceptDatagrams(port, wire) {
      const socket = createSocket('udp4');
      let isOpen = true;
      const close = (): void => {
        if (isOpen) socket.close();
        isOpen = false;
      };
      socket.on('message', (bytes) => inStep(() => wire.deliver(bytes.toString('latin1'))));
      socket.on('error', close);
      return { receive: (bytes) => void (isOpen && socket.send(Buffer.from(bytes, 'latin1'), port, name)), close };
    },
  };
}
