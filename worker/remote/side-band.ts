import { concatBytes } from '../primitives/bytes.ts';
import { fatal } from '../primitives/errors.ts';
import { decodeText } from '../primitives/text.ts';
import type { Invocation } from '../repository/invocation.ts';
import { lineOf, printable, unexpected, type PacketReader } from './pkt-line.ts';

export type Listener = Pick<Invocation, 'warn' | 'progress'>;

const Band = { data: 1, message: 2, error: 3 } as const;
const LONGEST_MESSAGE = 64 * 1024;
const METER = /^([\w ]+): +(?:\d+% \((\d+)\/(\d+)\)|(\d+)(?=$|, done))/;

export function isSideBand(packet: Uint8Array): boolean {
  return packet[0] === Band.data || packet[0] === Band.message || packet[0] === Band.error;
}

/** Passes on a line from the remote or its hooks. */
export function relay(listener: Listener, line: string): void {
  listener.warn({ kind: 'remote-line', text: printable(line) });
}

/** Reads multiplexed packets up to a flush. `first` is one that has been read already. */
export async function readSideBand(
  reader: PacketReader,
  listener: Listener,
  consume: (data: Uint8Array) => unknown,
  first?: Uint8Array,
): Promise<void> {
  let pending: Uint8Array = new Uint8Array();
  try {
    for (
      let packet = first ?? (await reader.read());
      typeof packet !== 'symbol';
      packet = await reader.read()
    ) {
      const data = packet.subarray(1);
      if (packet[0] === Band.data) {
        await consume(data);
      } else if (packet[0] === Band.message) {
        pending = concatBytes([pending, data]);
        const end = pending.findLastIndex((byte) => byte === 0x0a || byte === 0x0d) + 1;
        const shown = pending.length > LONGEST_MESSAGE ? pending.length : end;
        show(listener, pending.subarray(0, shown));
        pending = pending.subarray(shown);
      } else if (packet[0] === Band.error) {
        throw fatal('server-error', `remote error: ${printable(decodeText(data).trimEnd())}`);
      } else if (packet.length > 0) {
        throw unexpected(lineOf(packet));
      }
    }
  } finally {
    show(listener, pending);
  }
}

/** Progress meters become progress, and any other line a note. */
function show(listener: Listener, bytes: Uint8Array): void {
  for (const [, line = ''] of decodeText(bytes).matchAll(/(?=[^])([^\r\n]*)(?:\r\n|[\r\n]|$)/g)) {
    const [, phase, part, whole, count] = METER.exec(line) ?? [];
    if (phase !== undefined && /objects|deltas/.test(phase)) {
      const total = whole === undefined ? undefined : Number(whole);
      listener.progress({ phase: `remote: ${phase}`, loaded: Number(part ?? count), total, unit: 'objects' });
    } else if (!/^Total \d+ \(delta \d+\)/.test(line)) {
      relay(listener, line);
    }
  }
}
