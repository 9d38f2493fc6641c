import { writeFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { background, eventually, freePort, hasProgram, scratchFolder } from './host.js';

export const MOSQUITTO = hasProgram('mosquitto');
export const LOGIN = { username: 'blinds', password: 'pass word' };

/** A broker on loopback that wants `LOGIN`. */
export async function startMosquitto(port) {
  const folder = scratchFolder();
  const [settings, passwords] = ['mosquitto.conf', 'passwords'].map((name) => join(folder, name));
  port ??= await freePort();
  execFileSync('mosquitto_passwd', ['-c', '-b', passwords, LOGIN.username, LOGIN.password]);
  // With a limit on its queue, it would drop part of a flood whenever this computer is busy.
  writeFileSync(
    settings,
    `listener ${port} 127.0.0.1\npassword_file ${passwords}\nuser ${userInfo().username}\nmax_queued_messages 0\n`,
  );
  const broker = background(MOSQUITTO, ['-c', settings]);
  await eventually('Mosquitto', () => broker.output.includes('running'));
  return { port, stop: broker.stop };
}
