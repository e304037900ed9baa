import { decodeText } from '../../primitives/text.ts';
import { ZERO_OID, type Oid, type RawObject } from '../../repository/objects/oid.ts';
import { isSafePath } from '../../repository/work-tree/safe-path.ts';
import { compareEntries, parseTree, type TreeEntry } from '../../repository/objects/tree.ts';

const EVERY_FILE_SYSTEM = { ntfs: true, hfs: true };
const IDENTITY = /^[^<>\n]* <[^<>\n]*> (0|[1-9]\d*) [+-]\d{4}$/;

/** The ways in which an object that parses breaks git's rules. */
export function breachesIn(oid: Oid, { type, bytes }: RawObject): string[] {
  if (type === 'tree') return treeBreaches(parseTree(oid, bytes));
  if (type === 'blob') return [];
  const [head = ''] = decodeText(bytes).split('\n\n', 1);
  const lines = head.split('\n');
  // The oldest tags have no tagger.
  const roles =
    type === 'commit' ? ['author', 'committer'] : ['tagger'].filter((role) => head.includes(`\n${role} `));
  return roles.flatMap((role) => {
    const [line, ...others] = lines.filter((it) => it.startsWith(`${role} `));
    if (line === undefined || others.length > 0) return `there must be exactly one ${role}`;
    return IDENTITY.test(line.slice(role.length + 1)) ? [] : `the ${role} line is malformed`;
  });
}

function treeBreaches(entries: readonly TreeEntry[]): string[] {
  const names = new Set<string>();
  return entries.flatMap((entry, at) => {
    const { name, mode, oid } = entry;
    const previous = entries[at - 1];
    const isRepeat = names.has(name);
    names.add(name);
    const faults = [
      !isSafePath(name, mode, EVERY_FILE_SYSTEM) && 'cannot be checked out safely',
      oid === ZERO_OID && 'has the null id',
      isRepeat && 'is there twice',
      previous && compareEntries(previous, entry) > 0 && 'is out of order',
    ];
    return faults.flatMap((fault) => (fault ? `the entry ${JSON.stringify(name)} ${fault}` : []));
  });
}
