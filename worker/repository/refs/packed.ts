import { fatal } from '../../primitives/errors.ts';
import { compareText, decodeText, encodeText, splitLines } from '../../primitives/text.ts';
import { ParsedFiles } from '../../storage/files.ts';
import { replaceFile } from '../state/lock-file.ts';
import { isOid, type Oid } from '../objects/oid.ts';
import type { Repository } from '../repository.ts';

export type PackedRefs = ReadonlyMap<string, Oid>;

const parsed = new ParsedFiles<PackedRefs>();
const NONE: PackedRefs = new Map();

export function readPackedRefs(repo: Repository): PackedRefs {
  const path = `${repo.commonDir}/packed-refs`;
  const parse = (bytes: Uint8Array): PackedRefs => {
    const refs = new Map<string, Oid>();
    for (const line of splitLines(decodeText(bytes))) {
      if (line.startsWith('#') || line.startsWith('^')) continue;
      const oid = line.slice(0, 40);
      if (!isOid(oid) || line[40] !== ' ') {
        throw fatal('corrupt-ref', `unexpected line in ${repo.displayPath(path)}: ${line}`);
      }
      refs.set(line.slice(41), oid);
    }
    return refs;
  };
  return parsed.read(repo.volume, path, parse) ?? NONE;
}

/** Replaces the file. Each tag is followed by what it leads to, so that readers need not open it. */
export function writePackedRefs(repo: Repository, refs: PackedRefs): void {
  let text = '# pack-refs with: peeled fully-peeled sorted \n';
  for (const [name, oid] of [...refs].sort(([a], [b]) => compareText(a, b))) {
    const peeled = repo.objects.peel(oid) ?? oid;
    text += `${oid} ${name}\n${peeled === oid ? '' : `^${peeled}\n`}`;
  }
  replaceFile(repo.volume, `${repo.commonDir}/packed-refs`, encodeText(text));
}
