import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { temporaryDirectory } from '../../e2e/oracle/native.ts';
import { disk } from '../../e2e/oracle/snapshot.ts';
import { Random } from '../../e2e/random/random.ts';
import { picture } from '../../e2e/storage/picture.ts';
import { decodeText, encodeText } from '../primitives/text.ts';
import { blobReader } from '../repository/objects/blob-reader.ts';
import { makeDirectories, sameStamp, writeText } from './files.ts';
import { emptyRoot } from './nodes.ts';
import { TreeVolume } from './tree-volume.ts';
import { VolumeError, type Volume } from './volume.ts';

const emptyVolume = () => new TreeVolume(emptyRoot(), { last: 0 }, blobReader);

function randomCall(random: Random, top: string): [string, (volume: Volume) => unknown] {
  const relative = () => random.times(1, 3, () => random.pick(['a', 'b', 'é'])).join('/');
  const path = `${top}/${relative()}`;
  const other = `${top}/${relative()}`;
  const target = random.pick([relative(), other, '.']);
  const bytes = encodeText(String(random.next()));
  const mode = random.pick([0o700, 0o755]);
  const mkdir = (volume: Volume) => volume.mkdir(path);
  const calls: ((volume: Volume) => unknown)[] = [
    mkdir,
    mkdir,
    (volume) => volume.writeFile(path, bytes, { mode: 0o600 }),
    (volume) => volume.writeFile(path, bytes, { mode, exclusive: true }),
    (volume) => volume.stat(path) && volume.appendFile(path, bytes),
    (volume) => volume.symlink(target, path),
    (volume) => volume.rmdir(path),
    (volume) => volume.unlink(path),
    (volume) => volume.rename(path, other),
    (volume) => volume.chmod(path, mode),
    (volume) => volume.readlink(path),
    (volume) => [volume.lstat(path)?.type, volume.stat(path)?.type, volume.realpath(path)],
    (volume) => [
      volume.readFile(path),
      volume.open(path)?.size,
      [...(volume.list(path)?.keys() ?? [])].sort(),
    ],
  ];
  const call = random.pick(calls);
  return [`${String(call)} with ${path}, ${other}, ${target}`, call];
}

function outcome(call: () => unknown) {
  try {
    return call();
  } catch (error) {
    if (error instanceof VolumeError) return error.code;
    throw error;
  }
}

test('random calls give the results, errors and files that they give on a disk', () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const top = temporaryDirectory();
    const volume = emptyVolume();
    makeDirectories(volume, top);
    for (let step = 0; step < 150; step++) {
      const [description, call] = randomCall(random, top);
      if (random.chance(0.2)) volume.tree.snapshot();
      const expected = outcome(() => call(disk));
      expect(
        outcome(() => call(volume)),
        `seed ${seed}: ${description}`,
      ).toEqual(expected);
    }
    expect(picture(volume, top)).toEqual(picture(disk, top));
    fs.rmSync(top, { recursive: true });
  }
});

test('a fork and its origin never see what the other writes', () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(seed);
    const volume = emptyVolume();
    const stir = (it: Volume) => random.times(30, 30, () => outcome(() => randomCall(random, '')[1](it)));
    stir(volume);
    const fork = volume.fork();
    const shared = picture(volume);
    stir(volume);
    expect(picture(fork)).toEqual(shared);
    const own = picture(volume);
    stir(fork);
    expect(picture(volume)).toEqual(own);
  }
});

test('a version changes with any write at or below its path, and with no other', () => {
  const volume = emptyVolume();
  for (const path of ['/a/deep/file', '/b/file']) writeText(volume, path, 'one');
  for (const text of ['two', 'three']) {
    const before = ['/a', '/a/deep/file', '/b'].map((path) => volume.version(path));
    writeText(volume, '/a/deep/file', text);
    const same = ['/a', '/a/deep/file', '/b'].map((path, at) => volume.version(path) === before[at]);
    expect(same).toEqual([false, false, true]);
  }
});

test('two writes of one length within one clock tick have different stamps', () => {
  const volume = emptyVolume();
  const stamps = ['aa', 'bb'].map((text) => {
    writeText(volume, '/file', text);
    volume.setAttributes('/file', true, { mtimeMs: 1000 });
    return volume.existing('/file', true).node.stamp;
  });
  expect(stamps.every((stamp) => stamps.every((other) => sameStamp(stamp, other)))).toBe(false);
});

test('a name may hold any bytes but NUL and slash', () => {
  const volume = emptyVolume();
  const name = decodeText(Uint8Array.of(0xff, 0x0a, 0x5c));
  writeText(volume, `/${name}`, '');
  expect([...(volume.list('/')?.keys() ?? [])]).toEqual([name]);
  expect(outcome(() => writeText(volume, '/a\0b', ''))).toBe('EINVAL');
});
