import { unlessFailing } from '../../primitives/unless-failing.ts';
import { dirname } from '../../primitives/path.ts';
import { readReferenced } from '../../repository/objects/blob-reader.ts';
import { encodeLoose } from '../../repository/objects/write.ts';
import { hashObject } from '../../repository/objects/oid.ts';
import { Pack } from '../../repository/objects/pack.ts';
import { makeDirectories, removeRecursively } from '../../storage/files.ts';
import type { Volume } from '../../storage/volume.ts';

/** Replaces a damaged pack with those of its objects that can still be read. `stem` is its path without `.pack`. */
export function salvagePack(volume: Volume, stem: string): void {
  const data = volume.open(`${stem}.pack`);
  const index = volume.open(`${stem}.idx`);
  if (data === undefined || index === undefined) return;
  const objects = dirname(dirname(stem));
  const oids = unlessFailing(() => Pack.open(data, index).index.withPrefix(''));
  // A pack whose index is lost is kept, since `git index-pack` on a disk can make a new one.
  if (oids === undefined) return;
  for (const oid of oids) {
    const object = unlessFailing(() => readReferenced({ oid, sources: [data, index] }));
    if (object === undefined || hashObject(object.type, object.bytes) !== oid) continue;
    const folder = `${objects}/${oid.slice(0, 2)}`;
    makeDirectories(volume, folder);
    volume.writeFile(`${folder}/${oid.slice(2)}`, encodeLoose(object.type, object.bytes), { mode: 0o444 });
  }
  for (const ending of ['pack', 'idx']) removeRecursively(volume, `${stem}.${ending}`);
}
