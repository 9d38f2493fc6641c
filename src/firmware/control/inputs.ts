// An input is a variable that a pin sets.
import { readAnalog } from '../../../board/pins';
import { attachContact, detachContact, type Contact } from '../drive/contacts';
import { setVariable, variables } from '../store/variables';
import { rounded } from '../text/numbers';
import { keyOf } from '../text/words';
import { after, cancel } from '../timer/queue';
import type { AnalogScale, Input } from './model';

/** The ESP32's converter is noisy. */
const SAMPLES = 4;

export function onInputContact(contact: Contact): void {
  const input = contact.owner as Input;
  setVariable(input.name, { name: input.name, value: contact.isClosed === !input.isActiveHigh ? 1 : 0 });
}

/** A voltage gives no edges, so this is the one thing that has to be polled. */
function sample(input: Input): void {
  const scale = input.analog as AnalogScale;
  after(`i${input.pin}`, scale.interval, sample, input);
  let sum = 0;
  for (let i = 0; i < SAMPLES; i++) sum += readAnalog(input.pin);
  const value = rounded(scale.lowest + ((scale.highest - scale.lowest) * sum) / SAMPLES, 2);
  const change = Math.abs(value - (variables[keyOf(input.name)]?.value as number));
  if (!(change < scale.delta)) setVariable(input.name, { name: input.name, value });
}

export function attachInput(input: Input): void {
  detachContact(input.pin);
  if (input.analog) sample(input);
  else onInputContact(attachContact(input.pin, input));
}

export function detachInput(input: Input): void {
  detachContact(input.pin);
  cancel(`i${input.pin}`);
  setVariable(input.name, undefined);
}
