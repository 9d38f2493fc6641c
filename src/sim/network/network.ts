// Wi-Fi, DNS and sockets as Espruino's ESP32 port has them, blocking included.
import { isIPv4 } from 'node:net';
import type { VirtualClock } from '../clock';
import { ordinaryHost, type Host, type Peer, type Wire } from './hosts';

const JOIN_TIME = 1500;
const FAILED_JOIN_TIME = 9000;
/** How long `connect` goes on knocking at a host that does not answer. */
const CONNECT_TIMEOUT = 90_000;

export interface NetworkEvents {
  fire: (event: string, parameters: unknown[], isLast?: boolean) => void;
  block: (duration: number) => void;
}

export class Network {
  /** One way, in milliseconds. */
  latency = 10;
  /** When the firmware tried to join, and to connect. */
  readonly joins: number[] = [];
  readonly connects: number[] = [];
  createHost: (name: string) => Host = () => ordinaryHost(() => this.clock.now);
  private isUp = true;
  private isJoined = false;
  /** Counts restarts and departures, after which nothing that was under way arrives. */
  private epoch = 0;
  private lastSocket = 0;
  private readonly hosts = new Map<string, Host>();
  private readonly names: string[] = [];
  private readonly sockets = new Map<number, Peer | undefined>();

  constructor(
    private readonly clock: VirtualClock,
    private readonly events: NetworkEvents,
  ) {}

  /** By its name or its address. */
  host(nameOrAddress: string): Host {
    const name =
      (nameOrAddress.startsWith('192.0.2.') && this.names[Number(nameOrAddress.split('.')[3]) - 1]) ||
      nameOrAddress.toLowerCase();
    if (!this.hosts.has(name)) this.hosts.set(name, this.createHost(name));
    return this.hosts.get(name) as Host;
  }

  setUp(isUp: boolean): void {
    this.isUp = isUp;
    if (!isUp) this.leave();
  }

  reset(): void {
    this.epoch++;
    this.isJoined = false;
    for (const peer of this.sockets.values()) peer?.close?.();
    this.sockets.clear();
  }

  join(): void {
    this.joins.push(this.clock.now);
    this.later(this.isUp ? JOIN_TIME : FAILED_JOIN_TIME, () => {
      this.isJoined = this.isUp;
      this.events.fire('joined', [this.isUp ? null : 'NO_AP_FOUND'], true);
      this.events.fire(this.isUp ? 'wifi:connected' : 'wifi:disconnected', []);
    });
  }

  leave(): void {
    const sockets = [...this.sockets.keys()];
    const wasJoined = this.isJoined;
    this.reset();
    if (wasJoined) this.later(0, () => this.events.fire('wifi:disconnected', []));
    for (const id of sockets) this.later(0, () => this.events.fire(`socket${id}:close`, [], true));
  }

  lookUp(name: string): void {
    if (!this.names.includes(name.toLowerCase())) this.names.push(name.toLowerCase());
    const address =
      this.isJoined && !name.endsWith('.invalid') ? `192.0.2.${this.names.indexOf(name.toLowerCase()) + 1}` : null;
    this.later(2 * this.latency, () => this.events.fire('lookedUp', [address], true));
  }

  ping(address: string): void {
    const answers = this.isJoined && this.host(address).state !== 'down';
    const result = { bytes: answers ? 32 : 0, totalCount: 1, timeoutCount: answers ? 0 : 1 };
    this.later(answers ? 2 * this.latency : 1000, () => this.events.fire('pinged', [result]));
  }

  connect(address: string, port: number): number {
    const host = this.reach(address);
    this.connects.push(this.clock.now);
    this.events.block(host.state === 'down' || host.state === 'filtered' ? CONNECT_TIMEOUT : 2 * this.latency);
    if (host.state !== 'up') throw new Error('Unable to create socket');
    const id = ++this.lastSocket;
    this.sockets.set(
      id,
      host.accept(
        port,
        this.wire(id, (bytes) => this.events.fire(`socket${id}:data`, [bytes])),
      ),
    );
    return id;
  }

  write(id: number, bytes: string): void {
    const peer = this.sockets.get(id);
    if (!peer) throw new Error('This socket is closed');
    this.later(this.latency, () => {
      peer.receive(bytes);
      if (this.sockets.has(id)) this.events.fire(`socket${id}:drain`, []);
    });
  }

  openDatagrams(): number {
    this.sockets.set(++this.lastSocket, undefined);
    return this.lastSocket;
  }

  send(id: number, bytes: string, port: number, address: string): void {
    const host = this.reach(address);
    if (host.state !== 'up') return;
    const peer = host.acceptDatagrams(
      port,
      this.wire(id, (reply) => this.events.fire(`socket${id}:message`, [reply, { address, port }])),
    );
    this.sockets.set(id, peer);
    this.later(this.latency, () => peer.receive(bytes));
  }

  close(id: number): void {
    const peer = this.sockets.get(id);
    if (!this.sockets.delete(id)) return;
    this.clock.after(this.latency, () => peer?.close?.());
    this.later(this.latency, () => this.events.fire(`socket${id}:close`, [], true));
  }

  private reach(address: string): Host {
    if (!this.isJoined) throw new Error('Not connected to the internet');
    // A name here would be looked up with everything blocked.
    if (!isIPv4(address)) this.events.block(CONNECT_TIMEOUT);
    return this.host(address);
  }

  private wire(id: number, arrive: (bytes: string) => void): Wire {
    return {
      deliver: (bytes) => this.later(this.latency, () => void (this.sockets.has(id) && arrive(bytes))),
      hangUp: () => this.later(this.latency, () => this.close(id)),
    };
  }

  private later(delay: number, run: () => void): void {
    const { epoch } = this;
    this.clock.after(delay, () => void (epoch === this.epoch && run()));
  }
}
