import { afterAll, beforeAll, expect, test } from 'vitest';
import { openMemoryStore } from '../../worker/storage/memory-store.ts';
import { blobReader } from '../../worker/repository/objects/blob-reader.ts';
import { runEngine } from '../oracle/engine.ts';
import { allowance, nativeClient, transfers, versionsOf, WireCourse, type Client } from './wire.ts';

const SIZES = { commits: 150, localCommits: 300, refs: 600, largeFileBytes: 300_000 };

let course: WireCourse;
beforeAll(async () => {
  course = await WireCourse.open(SIZES);
});
afterAll(() => course.close());

function storeClient(): Client {
  const store = openMemoryStore(blobReader);
  return {
    async run(cwd, argv) {
      const { exitCode, stdout, stderr } = await runEngine(cwd === '.' ? '/' : `/${cwd}`, argv, { store });
      expect(exitCode, stderr).toBe(0);
      return stdout;
    },
    close: async () => undefined,
  };
}

const cases = transfers(SIZES).flatMap((it) =>
  versionsOf(it).map((version) => [it.name, version, it] as const),
);

test.each(cases)(
  "%s, in protocol %i, takes at most twice git's bytes plus 4 KB",
  async (_, version, transfer) => {
    const git = await course.measure(nativeClient(), transfer, version);
    const ours = await course.measure(storeClient(), transfer, version);
    expect(ours.outcome).toBe(git.outcome);
    expect(git.bytes).toBeGreaterThan(1000);
    expect(ours.bytes).toBeLessThanOrEqual(allowance(git.bytes));
  },
);
