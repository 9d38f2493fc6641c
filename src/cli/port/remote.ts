// Sunblind's console on a real board, one command at a time.
import { InputError } from '../../sim/input-error';
import { fromBytes, toBytes, type Reply } from '../../sim/simulation';
import { Port, findPort } from './port';

const CLEAR_LINE = '\x15';
/** Opening a port restarts many boards, and a large configuration takes a while to load. */
const GREETING_TRIES = 10;
const GREETING_PATIENCE = 1500;
const REPLY_PATIENCE = 40_000;

/** Whatever takes the console's commands. */
export interface Console {
  ask(command: string): Promise<Reply>;
}

function endsReply(line: string): boolean {
  return line === 'ok' || line.startsWith('error: ');
}

export class RemoteConsole implements Console {
  constructor(readonly port: Port) {}

  /** Waits until Sunblind answers. */
  async greet(): Promise<void> {
    for (let i = 0; i < GREETING_TRIES; i++) {
      // A comment is answered ok, and its echo tells this answer from that to an earlier try.
      const mark = `# ${Date.now()}`;
      this.port.send(`${CLEAR_LINE}${mark}\r`);
      const echo = await this.port.linesUntil((line) => line.endsWith(mark), GREETING_PATIENCE);
      const answer =
        echo && (await this.port.linesUntil((line) => endsReply(line) || line.includes('Uncaught'), GREETING_PATIENCE));
      if (answer?.at(-1) === 'ok') return;
      if (answer?.at(-1)?.includes('Uncaught'))
        throw new InputError(`${this.port.path}: Espruino answers, but Sunblind is not running; use sunblind flash`);
    }
    throw new InputError(
      `${this.port.path}: Sunblind does not answer; press the board's reset button, or use sunblind flash`,
    );
  }

  async ask(command: string): Promise<Reply> {
    // The firmware echoes no more than one byte over its limit.
    const bytes = toBytes(command);
    const expectedEcho = bytes.slice(0, 256);
    this.port.send(`${bytes}\r`);
    let hasEcho = false;
    const lines = await this.port.linesUntil(
      (line) => (hasEcho ? endsReply(line) : ((hasEcho = line === expectedEcho), false)),
      REPLY_PATIENCE,
    );
    if (!lines)
      throw new InputError(`${this.port.path}: no clean reply came; check the cable and the board's power supply`);
    const reply = lines
      .slice(lines.indexOf(expectedEcho) + 1)
      .filter((line) => !line.startsWith('* '))
      .map(fromBytes);
    return reply.at(-1) === 'ok' ? { ok: true, reply: reply.slice(0, -1) } : { ok: false, reply };
  }
}

export async function withBoard<Result>(
  path: string | undefined,
  use: (board: RemoteConsole) => Promise<Result>,
): Promise<Result> {
  const port = await Port.open(await findPort(path));
  try {
    const board = new RemoteConsole(port);
    await board.greet();
    return await use(board);
  } finally {
    await port.close();
  }
}
