import type { FsCall, FsStat, FsValue, ReadOptions } from '../../worker/storage/fs-protocol.ts';
import type { OpenFile, ReadRangeOptions, TextEncoding } from './file-system.ts';
import { checkedInteger, checkedOptions, wrongType } from './fs-arguments.ts';
import { ENCODINGS, inEncoding } from './fs-encodings.ts';
import { fsError, type FsQueue } from './fs-queue.ts';
import { statsOf } from './fs-stats.ts';

/** As in Node, for a read that brings no buffer. */
const DEFAULT_BUFFER_BYTES = 16 * 1024;
/** As a position, it means where the last such read ended. */
const CURRENT_POSITION = -1;
const READ_OPTIONS = { buffer: 'object', offset: 'number', length: 'number', position: 'number' };

/** The reading half of Node's `FileHandle`. It holds nothing in the store, and knows its file by path and inode. */
export function openFile(queue: FsQueue, path: string, ino: number): OpenFile {
  let isClosed = false;
  let current = 0;
  const send = (call: FsCall): Promise<FsValue> => {
    if (isClosed) throw fsError('EBADF', `EBADF: The file has been closed: '${path}'`, path);
    return queue.add(call);
  };

  async function readRange(position: number, length: number): Promise<Uint8Array> {
    const range: ReadOptions['range'] = {
      offset: position === CURRENT_POSITION ? current : position,
      length,
    };
    const bytes = (await send({ method: 'readFile', path, ino, range })) as Uint8Array;
    if (position === CURRENT_POSITION) current = range.offset + bytes.length;
    return bytes;
  }

  return {
    async read(...args: unknown[]) {
      const options = checkedOptions('read', asReadOptions(args), READ_OPTIONS);
      const { buffer = new Uint8Array(DEFAULT_BUFFER_BYTES), position = CURRENT_POSITION } = options;
      if (!ArrayBuffer.isView(buffer)) throw wrongType('read takes a buffer, such as a Uint8Array');
      const offset = checkedInteger('offset', options.offset ?? 0, 0, buffer.byteLength);
      const room = buffer.byteLength - offset;
      const bytes = await readRange(
        checkedInteger('position', position, CURRENT_POSITION, Number.MAX_SAFE_INTEGER),
        checkedInteger('length', options.length ?? room, 0, room),
      );
      new Uint8Array(buffer.buffer, buffer.byteOffset).set(bytes, offset);
      return { bytesRead: bytes.length, buffer };
    },
    async readFile(options?: TextEncoding) {
      const { encoding } = checkedOptions<{ encoding: string }>('readFile', options, { encoding: ENCODINGS });
      return inEncoding(await readRange(CURRENT_POSITION, Infinity), encoding);
    },
    stat: async (options?: object) => {
      checkedOptions('stat', options, { bigint: /^false$/ });
      return statsOf((await send({ method: 'stat', path, ino })) as FsStat);
    },
    close: async () => void (isClosed = true),
  } as OpenFile;
}

/** `read` takes its options in an object, a buffer and an object, or all four one by one. */
function asReadOptions([first, second, length, position]: unknown[]): ReadRangeOptions & {
  buffer?: unknown;
} {
  if (!ArrayBuffer.isView(first)) return first as ReadRangeOptions;
  const rest = typeof second === 'object' && second !== null ? second : { offset: second, length, position };
  return { buffer: first, ...(rest as ReadRangeOptions) };
}
