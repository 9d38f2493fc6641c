// MQTT 3.1.1, at quality of service 0.
import { bytesOf } from '../../../../board/bytes';

export const enum PacketType {
  Connect = 1,
  Accepted = 2,
  Publish = 3,
  Subscribe = 8,
  Subscribed = 9,
  Ping = 12,
  Pong = 13,
}

export interface Packet {
  header: number;
  body: string;
}

/** Takes the stream in pieces of any size. */
export interface PacketReader {
  unread: string;
  /** The bytes of an oversized packet that are still to come. */
  toSkip: number;
  dropped: number;
  isMalformed?: boolean;
}

export interface Message {
  topic: string;
  payload: string;
  isRetained: boolean;
}

export const LONGEST_PACKET = 1280;
const RETAIN = 1;
const CLEAN_SESSION_AND_RETAINED_WILL = 0x26;
const HAS_USER = 0x80;
const HAS_PASSWORD = 0x40;

function counted(text: string): string {
  return bytesOf([text.length >> 8, text.length & 255]) + text;
}

function packet(header: number, body: string): string {
  const { length } = body;
  return bytesOf(length < 128 ? [header, length] : [header, (length & 127) | 128, length >> 7]) + body;
}

export function connectPacket(
  clientId: string,
  keepAliveSeconds: number,
  will: Message,
  user: string,
  password: string,
): string {
  const flags = CLEAN_SESSION_AND_RETAINED_WILL | (user ? HAS_USER : 0) | (password ? HAS_PASSWORD : 0);
  const head = counted('MQTT') + bytesOf([4, flags, keepAliveSeconds >> 8, keepAliveSeconds & 255]);
  const login = (user && counted(user)) + (password && counted(password));
  return packet(
    PacketType.Connect << 4,
    head + counted(clientId) + counted(will.topic) + counted(will.payload) + login,
  );
}

export function publishPacket(topic: string, payload: string, isRetained: boolean): string {
  return packet((PacketType.Publish << 4) | (isRetained ? RETAIN : 0), counted(topic) + payload);
}

export function subscribePacket(id: number, topic: string): string {
  return packet((PacketType.Subscribe << 4) | 2, `${bytesOf([id >> 8, id & 255])}${counted(topic)}\x00`);
}

export function pingPacket(): string {
  return packet(PacketType.Ping << 4, '');
}

/** The next whole packet in `reader.unread`, if there is one. */
export function nextPacket(reader: PacketReader): Packet | undefined {
  for (;;) {
    const text = reader.toSkip ? reader.unread.slice(reader.toSkip) : reader.unread;
    reader.toSkip -= reader.unread.length - text.length;
    reader.unread = text;
    let length = 0;
    let start = 1;
    do {
      if (start > 4) reader.isMalformed = true;
      if (start > 4 || start >= text.length) return undefined;
      length += (text.charCodeAt(start) & 127) << (7 * (start - 1));
    } while (text.charCodeAt(start++) & 128);
    if (length <= LONGEST_PACKET) {
      if (text.length < start + length) return undefined;
      reader.unread = text.slice(start + length);
      return { header: text.charCodeAt(0), body: text.substr(start, length) };
    }
    reader.toSkip = start + length;
    reader.dropped++;
  }
}

export function messageOf(publish: Packet): Message {
  const { header, body } = publish;
  const topicLength = body.charCodeAt(0) * 256 + body.charCodeAt(1);
  // Above quality 0, which we never ask for, a packet id follows the topic.
  return {
    topic: body.substr(2, topicLength),
    payload: body.slice(2 + topicLength + (header & 6 ? 2 : 0)),
    isRetained: (header & RETAIN) > 0,
  };
}
