import * as fs from 'node:fs';
import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { add } from '../../worker/commands/add.ts';
import { LIMITS } from '../../worker/primitives/limits.ts';
import { hashLargeObject, PIECE_BYTES } from '../../worker/repository/objects/loose.ts';
import { encodeLargeLoose } from '../../worker/repository/objects/write.ts';
import { contentOf } from '../../worker/storage/files.ts';
import { repositoryIn } from '../oracle/engine.ts';
import { sh, temporaryDirectory } from '../oracle/native.ts';
import { Random } from '../random/random.ts';
import { noise } from './test-database.ts';

test('a large blob is read in pieces, and has the id and the bytes that git gives it', () => {
  const directory = temporaryDirectory();
  const bytes = noise(new Random(1), PIECE_BYTES + 1000);
  fs.writeFileSync(`${directory}/file`, bytes);
  let longestRead = 0;
  const content = {
    size: bytes.length,
    read(offset: number, length: number) {
      longestRead = Math.max(longestRead, length);
      return contentOf(bytes).read(offset, length);
    },
  };
  sh(directory, 'git hash-object file >id');
  expect(`${hashLargeObject('blob', content)}\n`).toBe(fs.readFileSync(`${directory}/id`, 'utf8'));
  const whole = Buffer.concat([Buffer.from(`blob ${bytes.length}\0`), bytes]);
  expect(inflateSync(encodeLargeLoose('blob', content)).equals(whole)).toBe(true);
  expect(longestRead).toBe(PIECE_BYTES);
});

test('a file past the limit is refused by its name and size', async () => {
  const directory = temporaryDirectory();
  sh(directory, `git init -q; truncate -s ${LIMITS.objectBytes + 1} huge`);
  await expect(async () => add(repositoryIn(directory), { paths: ['huge'] })).rejects.toMatchObject({
    code: 'limit-exceeded',
    message: expect.stringContaining("'huge', of 1073741825 bytes"),
  });
});
