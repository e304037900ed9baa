import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { resolveObjectURL } from 'node:buffer';
import { deflateSync } from 'node:zlib';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { sh, temporaryDirectory } from '../../e2e/oracle/native.ts';
import { sizeBytes, withChecksum } from '../../e2e/random/packs.ts';
import { indexPack } from './index-pack.ts';

const MIB = 1024 * 1024;

/** Builds a pack of blobs. A delta adds a letter to an earlier blob, which it names by offset or by id. */
class Builder {
  readonly entries: Buffer[] = [];
  private size = 12;

  whole(content: Buffer) {
    return this.add(content, 3, Buffer.alloc(0), content);
  }

  delta(base: { content: Buffer; offset?: number }, letter: string, by = 'offset') {
    const { length } = base.content;
    const copy = [0xf0, length & 0xff, (length >> 8) & 0xff, length >> 16];
    const steps = Buffer.of(...sizeBytes(length), ...sizeBytes(length + 1), ...copy, 1, letter.charCodeAt(0));
    const content = Buffer.concat([base.content, Buffer.from(letter)]);
    if (by === 'id') return this.add(content, 7, idOf(base.content), steps);
    let distance = this.size - base.offset;
    const bytes = [distance & 0x7f];
    while ((distance >>= 7) > 0) bytes.unshift(0x80 | (--distance & 0x7f));
    return this.add(content, 6, Buffer.from(bytes), steps);
  }

  pack() {
    const header = Buffer.from('PACK\0\0\0\x02\0\0\0\0');
    header.writeUInt32BE(this.entries.length, 8);
    return withChecksum(Buffer.concat([header, ...this.entries]));
  }

  private add(content: Buffer, kind: number, base: Buffer, stored: Buffer) {
    const header = Buffer.of(0x80 | (kind << 4) | (stored.length % 16), ...sizeBytes(stored.length >> 4));
    const entry = Buffer.concat([header, base, deflateSync(stored, { level: 1 })]);
    const offset = this.size;
    this.entries.push(entry);
    this.size += entry.length;
    return { content, offset };
  }
}

function idOf(content: Buffer) {
  return createHash('sha1').update(`blob ${content.length}\0`).update(content).digest();
}

function indexByGit(pack: Uint8Array) {
  const directory = temporaryDirectory();
  fs.writeFileSync(`${directory}/it.pack`, pack);
  sh(directory, 'git index-pack it.pack');
  return fs.readFileSync(`${directory}/it.idx`);
}

/** Stands in for a browser's worker, with the real script. It fails at its message of the number `failsAt`. */
function stubThreads(failsAt: number) {
  const seen = { answers: 0, running: 0 };
  vi.stubGlobal('navigator', { hardwareConcurrency: 8 });
  vi.stubGlobal(
    'Worker',
    class {
      onmessage;
      onerror;
      private messages = 0;
      private isRunning = true;
      private readonly scope = {
        onmessage: undefined,
        postMessage: (data) => (seen.answers++, this.onmessage?.({ data })),
      };
      private queue: Promise<unknown>;

      constructor(url: string) {
        seen.running++;
        this.queue = resolveObjectURL(url)
          .text()
          .then((script) => new Function('self', script)(this.scope));
      }

      postMessage(data) {
        this.queue = this.queue.then(async () => {
          await new Promise(setImmediate);
          if (++this.messages === failsAt) this.onerror({ preventDefault() {} });
          else if (this.isRunning) this.scope.onmessage({ data });
        });
      }

      terminate() {
        if (this.isRunning) seen.running--;
        this.isRunning = false;
      }
    },
  );
  return seen;
}

afterEach(() => vi.unstubAllGlobals());

describe('a pack whose bases leave the cache before their deltas come', () => {
  const builder = new Builder();
  const later = Buffer.from('a base that comes after its delta');
  const early = builder.delta(builder.whole(Buffer.alloc(100_000, 'first')), 'a');
  builder.delta(builder.delta({ content: later }, 'b', 'id'), 'c');
  const tooLargeToKeep = builder.whole(Buffer.alloc(9 * MIB, 'large'));
  for (let at = 0; at < 12; at++)
    builder.delta(builder.whole(Buffer.alloc(1.5 * MIB, `${at} `)), 'd', at % 2 ? 'id' : 'offset');
  builder.delta(builder.delta(builder.delta(early, 'e'), 'f', 'id'), 'g');
  builder.delta(early, 'h', 'id');
  builder.delta(tooLargeToKeep, 'i');
  builder.whole(later);
  const pack = builder.pack();
  const expected = indexByGit(pack);

  test("gets git's index", async () => {
    const resolved: number[] = [];
    const progress = ({ phase, loaded }) => phase === 'Resolving deltas' && resolved.push(loaded);
    expect(expected.equals((await indexPack(pack, undefined, { progress })).index)).toBe(true);
    expect(resolved.at(-1)).toBe(20);
  });

  test.each([
    ['other threads hash its blobs', Infinity, 5],
    ['those threads fail half-way', 3, 3],
    ['they cannot start', 1, 0],
  ])('gets it when %s', async (_, failsAt, leastAnswers) => {
    const seen = stubThreads(failsAt);
    expect(expected.equals((await indexPack(pack)).index)).toBe(true);
    expect(seen.answers).toBeGreaterThanOrEqual(leastAnswers);
    expect(seen.running).toBe(0);
  });

  test('is given up at an abort, and its threads are ended', async () => {
    const seen = stubThreads(Infinity);
    const controller = new AbortController();
    const progress = () => seen.running > 0 && controller.abort(new Error('enough'));
    await expect(indexPack(pack, undefined, { progress, signal: controller.signal })).rejects.toThrow(
      'enough',
    );
    expect(seen.running).toBe(0);
  });
});

test.each([
  ["a wrong checksum of zlib's", 0, (entry: Buffer) => (entry[entry.length - 1] ^= 1)],
  ['an object that is longer than it claims', 0, (entry: Buffer) => entry[0]--],
  ['an object that is shorter than it claims', 0, (entry: Buffer) => entry[0]++],
  ['a delta on the middle of an entry', 1, (entry: Buffer) => entry[2]--],
  ['a delta on itself', 1, (entry: Buffer) => (entry[2] = 0)],
  ['a delta on what lies before the pack', 1, (entry: Buffer) => (entry[2] = 100)],
])('a pack with %s is refused, as git refuses it', async (_, at, damage) => {
  const builder = new Builder();
  builder.delta(builder.whole(Buffer.from('some text')), '!');
  expect((await indexPack(builder.pack())).objects).toBe(2);
  damage(builder.entries[at]);
  expect(() => indexByGit(builder.pack())).toThrow();
  await expect(indexPack(builder.pack())).rejects.toMatchObject({ code: 'corrupt-pack' });
});
