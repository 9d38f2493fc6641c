// A byte stream to a board: a serial port, or tcp://HOST:PORT.
import { connect } from 'node:net';
import type { Duplex } from 'node:stream';
import { InputError } from '../../sim/input-error';

const BAUD_RATE = 115_200;
/** Silicon Labs, WCH, FTDI and Espressif make the USB bridges of nearly all ESP32 boards. */
const BRIDGE_VENDORS = ['10c4', '1a86', '0403', '303a'];

export interface PortInfo {
  path: string;
  vendorId?: string;
}

export function onlyBoardAmong(ports: PortInfo[]): string {
  const boards = ports
    .filter(({ vendorId }) => BRIDGE_VENDORS.includes(vendorId?.toLowerCase() ?? ''))
    .map(({ path }) => path);
  if (boards.length === 1) return boards[0];
  if (boards.length)
    throw new InputError(`several boards are attached: choose one with --port ${boards.join(' or --port ')}`);
  throw new InputError('no board was found: plug it in with a cable that carries data, or name its port with --port');
}

export async function findPort(given: string | undefined): Promise<string> {
  if (given) return given;
  const { SerialPort } = await import('serialport');
  // Listing needs udev on Linux. Without it, there is nothing to find.
  return onlyBoardAmong(await SerialPort.list().catch(() => []));
}

export function adviceFor(path: string, message: string): string {
  if (/ECONNREFUSED|ENOTFOUND|EHOSTUNREACH/.test(message))
    return `${path}: nothing answers there; check the address and the port`;
  if (/permission|EACCES/i.test(message))
    return `${path}: you may not use it; on Linux, run sudo usermod -aG dialout $USER and log in again`;
  if (/busy|lock|access denied/i.test(message))
    return `${path}: another program is using it; close the terminal, IDE or other sunblind that has it open`;
  if (/no such file|not found|ENOENT/i.test(message))
    return `${path}: there is no such port; plug the board in, or leave out --port to have it found`;
  return `${path}: it cannot be opened as a serial port (${message})`;
}

async function openStream(path: string): Promise<{ stream: Duplex; close: () => Promise<void> }> {
  if (path.startsWith('tcp://')) {
    const { hostname, port } = new URL(path);
    const stream = connect({ host: hostname, port: Number(port), noDelay: true });
    await new Promise((done, failed) => stream.once('connect', done).once('error', failed));
    return {
      stream,
      close: () => new Promise((done) => (stream.closed ? done() : stream.once('close', () => done()).destroySoon())),
    };
  }
  const { SerialPort } = await import('serialport');
  // With hupcl, closing the port would reset many boards.
  const stream = new SerialPort({ path, baudRate: BAUD_RATE, autoOpen: false, hupcl: false, xon: true });
  await new Promise<void>((done, failed) => stream.open((error) => (error ? failed(error) : done())));
  return { stream, close: () => new Promise((done) => stream.close(() => done())) };
}

export class Port {
  /** Sees each whole line, as bytes. */
  onLine?: (line: string) => void;
  private lines: string[] = [];
  private partial = '';
  private isClosed = false;
  private wake?: () => void;

  private constructor(
    readonly path: string,
    private readonly stream: Duplex,
    readonly close: () => Promise<void>,
  ) {
    stream.on('data', (bytes: Buffer) => this.receive(bytes.toString('latin1')));
    for (const event of ['error', 'close']) {
      stream.on(event, () => {
        this.isClosed = true;
        this.wake?.();
      });
    }
  }

  static async open(path: string): Promise<Port> {
    try {
      const { stream, close } = await openStream(path);
      return new Port(path, stream, close);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      throw new InputError(adviceFor(path, `${code ?? ''} ${message}`.trim()));
    }
  }

  /** Forgets what has come so far, and sends the bytes. */
  send(bytes: string): void {
    this.lines = [];
    this.stream.write(Buffer.from(bytes, 'latin1'));
  }

  /** The lines up to and including the first that passes; undefined once the board has been silent for `patience`. */
  async linesUntil(isLast: (line: string) => boolean, patience: number): Promise<string[] | undefined> {
    const taken: string[] = [];
    // A device that never stops talking must not keep us for ever.
    for (const giveUpAt = Date.now() + 10 * patience; Date.now() < giveUpAt;) {
      const line = this.lines.shift();
      if (line !== undefined) {
        taken.push(line);
        if (isLast(line)) return taken;
      } else if (this.isClosed) throw new InputError(`${this.path}: the connection is lost; check the cable`);
      else if (!(await this.nextLine(patience))) break;
    }
    return undefined;
  }

  private nextLine(patience: number): Promise<boolean> {
    return new Promise((done) => {
      const timer = setTimeout(done, patience, false);
      this.wake = () => {
        clearTimeout(timer);
        done(true);
      };
    });
  }

  private receive(bytes: string): void {
    // XON and XOFF are no part of the text.
    const lines = (this.partial + bytes.replaceAll('\x11', '').replaceAll('\x13', '')).split(/\r?\n/);
    this.partial = lines.pop() as string;
    for (const line of lines) this.onLine?.(line);
    this.lines.push(...lines);
    if (lines.length) this.wake?.();
  }
}
