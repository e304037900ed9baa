import { encodeText, joinLines } from '../../primitives/text.ts';
import { HEADS, plainRefName, REMOTES, TAGS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import type { Wanted } from './wanted.ts';

const KINDS = [
  [HEADS, 'branch'],
  [TAGS, 'tag'],
  [REMOTES, 'remote-tracking branch'],
] as const;

/** What git calls a remote's ref of this name, if it has a word for it. */
export function kindOfRef(name: string): string | undefined {
  return KINDS.find(([prefix]) => name.startsWith(prefix))?.[1];
}

/** A URL as fetch quotes it. */
export function shortUrl(url: string): string {
  return url.replace(/\/+$/, '').replace(/(?<=..)\.git$/, '');
}

/** Lists what was fetched, for `pull` and `merge FETCH_HEAD`. */
export function writeFetchHead(
  repo: Repository,
  wanted: readonly Wanted[],
  url: string,
  append: boolean,
): void {
  const lines = wanted
    .filter(({ role }) => role !== 'track')
    .map(({ remote: { name, oid }, role }) => {
      const forMerge = role === 'merge' && repo.objects.peel(oid, 'commit') !== undefined;
      const what = name === 'HEAD' ? [] : [kindOfRef(name), `'${plainRefName(name)}' of`].filter(Boolean);
      return `${oid}\t${forMerge ? '' : 'not-for-merge'}\t${[...what, shortUrl(url)].join(' ')}`;
    });
  repo.volume[append ? 'appendFile' : 'writeFile'](`${repo.gitDir}/FETCH_HEAD`, encodeText(joinLines(lines)));
}
