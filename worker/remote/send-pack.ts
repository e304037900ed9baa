import { concatBytes } from '../primitives/bytes.ts';
import { fatal } from '../primitives/errors.ts';
import { ZERO_OID, type Oid } from '../repository/objects/oid.ts';
import type { Greeting } from './advertisement.ts';
import { AGENT } from './fetch-pack.ts';
import { encodePackets, FLUSH, PacketReader, printable, unexpected } from './pkt-line.ts';
import { readSideBand, type Listener } from './side-band.ts';
import { needsSending, type PushUpdate, type SendOptions } from './transport.ts';

// The pushing side of gitprotocol-pack(5).

/** Refuses what the server has not said that it can do. */
export function checkAbilities({ capabilities }: Greeting, options: SendOptions): void {
  const lacking = [
    !capabilities.has('report-status') && 'reporting whether a push succeeded',
    options.atomic && !capabilities.has('atomic') && '--atomic push',
    options.pushOptions?.length && !capabilities.has('push-options') && 'push options',
  ].find(Boolean);
  if (lacking) throw fatal('unsupported', `the receiving end does not support ${lacking}`);
}

/** All of a request but its pack. */
export function encodeCommands(
  { capabilities }: Greeting,
  updates: readonly PushUpdate[],
  shallow: Iterable<Oid>,
  { atomic, pushOptions = [] }: SendOptions,
): Uint8Array<ArrayBuffer> {
  const used = [
    'report-status',
    capabilities.has('side-band-64k') && 'side-band-64k',
    atomic && 'atomic',
    pushOptions.length > 0 && 'push-options',
    capabilities.has('agent') && AGENT,
  ].filter(Boolean);
  const commands = updates.map(({ before = ZERO_OID, after = ZERO_OID, destination }, position) => {
    return `${before} ${after} ${destination}${position === 0 ? `\0${used.join(' ')}` : ''}`;
  });
  return concatBytes([
    encodePackets([...[...shallow].map((oid) => `shallow ${oid}`), ...commands, FLUSH]),
    encodePackets(pushOptions.length > 0 ? [...pushOptions, FLUSH] : []),
  ]);
}

/** Gives each update that was sent the server's verdict. One that it does not call `ok` has not happened. */
export async function readReport(
  reader: PacketReader,
  greeting: Greeting,
  listener: Listener,
  updates: readonly PushUpdate[],
): Promise<PushUpdate[]> {
  if (greeting.capabilities.has('side-band-64k')) {
    const chunks: Uint8Array[] = [];
    await readSideBand(reader, listener, (data) => chunks.push(data));
    reader = PacketReader.of(concatBytes(chunks));
  }
  const [first = '', ...lines] = await reader.readSection();
  if (!first.startsWith('unpack ')) throw unexpected(first);
  const unpacked = first === 'unpack ok';
  if (!unpacked) listener.warn(`remote unpack failed: ${printable(first.slice('unpack '.length))}`, 'error');

  const verdicts = new Map<string, string | undefined>();
  for (const line of lines) {
    const [, word, ref = '', reason = 'failed'] = /^(ok|ng) (\S+)(?: (.*))?$/s.exec(line) ?? [];
    if (word === undefined) throw unexpected(line);
    if (word === 'ng') verdicts.set(ref, printable(reason));
    else verdicts.set(ref, unpacked ? undefined : 'unpacker error');
  }
  return updates.map((update) => {
    const reason = verdicts.has(update.destination)
      ? verdicts.get(update.destination)
      : 'remote failed to report status';
    return needsSending(update) && reason !== undefined ? { ...update, status: 'declined', reason } : update;
  });
}
