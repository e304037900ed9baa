import { concatBytes } from '../primitives/bytes.ts';
import { fatal, type GitError } from '../primitives/errors.ts';
import { decodeText, encodeText } from '../primitives/text.ts';

// The framing of gitprotocol-common(5): four hex digits of length, which count themselves, and then data.

export const FLUSH = Symbol('flush');
export const DELIMITER = Symbol('delimiter');
export type Marker = typeof FLUSH | typeof DELIMITER;

const PREFIX_BYTES = 4;
const LONGEST_PACKET = 65_520;

/** Frames each line, with a newline after it. */
export function encodePackets(lines: readonly (string | Marker)[]): Uint8Array<ArrayBuffer> {
  return concatBytes(
    lines.flatMap((line) => {
      if (typeof line !== 'string') return encodeText(line === FLUSH ? '0000' : '0001');
      const data = encodeText(`${line}\n`);
      const length = PREFIX_BYTES + data.length;
      if (length > LONGEST_PACKET) throw fatal('limit-exceeded', 'a name or option is too long to be sent');
      return [encodeText(length.toString(16).padStart(PREFIX_BYTES, '0')), data];
    }),
  );
}

/** Makes what a server sent fit to print: control characters could drive a terminal. */
export function printable(text: string): string {
  return text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f]/g, '?');
}

export function unexpected(line: string): GitError {
  return fatal('protocol-error', `protocol error: unexpected '${printable(line.slice(0, 200))}'`);
}

export function connectionLost(cause?: unknown): GitError {
  return fatal('connection-lost', 'the remote end hung up unexpectedly', {
    hint: 'The connection ended before the answer did. Try again.',
    cause,
  });
}

/** A packet's text. One that carries the server's error is thrown. */
export function lineOf(packet: Uint8Array): string {
  const line = decodeText(packet).replace(/\n$/, '');
  if (line.startsWith('ERR ')) throw fatal('server-error', `remote error: ${printable(line.slice(4))}`);
  return line;
}

/** Takes packets from a stream whose chunks may end anywhere. */
export class PacketReader {
  private buffer: Uint8Array = new Uint8Array();
  /** What is left of a chunk whose start is in `buffer`. */
  private rest: Uint8Array | undefined;

  /** `nextChunk` gives undefined at the end. */
  constructor(private readonly nextChunk: () => Promise<Uint8Array | undefined>) {}

  static of(...chunks: Uint8Array[]): PacketReader {
    return new PacketReader(async () => chunks.shift());
  }

  /** The next packet. The stream must not end before it does. */
  async read(): Promise<Uint8Array | Marker> {
    const prefix = await this.peek();
    if (prefix === undefined) throw connectionLost();
    const length = /^[0-9a-f]{4}$/i.test(prefix) ? parseInt(prefix, 16) : -1;
    if (length < 0 || length === 2 || length === 3 || length > LONGEST_PACKET) {
      throw fatal('protocol-error', `protocol error: bad line length: ${printable(prefix)}`);
    }
    if (!(await this.fill(length))) throw connectionLost();
    const packet = this.buffer.subarray(PREFIX_BYTES, length);
    this.buffer = this.buffer.subarray(Math.max(length, PREFIX_BYTES));
    if (length === 0) return FLUSH;
    if (length === 1) return DELIMITER;
    return packet;
  }

  /** The lines up to the next marker. */
  async readSection(): Promise<string[]> {
    const lines: string[] = [];
    for (let packet = await this.read(); typeof packet !== 'symbol'; packet = await this.read()) {
      lines.push(lineOf(packet));
    }
    return lines;
  }

  /** The next four bytes, which stay unread. Undefined if the stream ends before them. */
  async peek(): Promise<string | undefined> {
    return (await this.fill(PREFIX_BYTES))
      ? String.fromCharCode(...this.buffer.subarray(0, PREFIX_BYTES))
      : undefined;
  }

  /** Hands over all that is left, unframed. */
  async drain(consume: (bytes: Uint8Array) => unknown): Promise<void> {
    await consume(this.buffer);
    for (let chunk = await this.take(); chunk; chunk = await this.take()) await consume(chunk);
  }

  /** Only a packet that lies in two chunks is copied. */
  private async fill(length: number): Promise<boolean> {
    while (this.buffer.length < length) {
      const chunk = await this.take();
      if (chunk === undefined) return false;
      const lacking = this.buffer.length === 0 ? chunk.length : length - this.buffer.length;
      this.buffer = this.buffer.length === 0 ? chunk : concatBytes([this.buffer, chunk.subarray(0, lacking)]);
      if (lacking < chunk.length) this.rest = chunk.subarray(lacking);
    }
    return true;
  }

  private async take(): Promise<Uint8Array | undefined> {
    const { rest } = this;
    this.rest = undefined;
    return rest ?? this.nextChunk();
  }
}
