import { readText } from '../../storage/files.ts';
import { movedTo } from '../location.ts';
import { ZERO_OID, type ObjectType, type Oid } from '../objects/oid.ts';
import { Repository } from '../repository.ts';
import { Mode } from '../objects/tree.ts';
import { listWorktrees } from '../worktrees/worktrees.ts';

/** Something outside the object database that needs an object. */
export interface Root {
  readonly oid: Oid;
  /** A ref, a path in the index, or a state file. */
  readonly holder: string;
}

/** The files in which a stopped operation keeps commits that it will need. */
const STATE_FILES = [
  'MERGE_HEAD',
  'MERGE_AUTOSTASH',
  'CHERRY_PICK_HEAD',
  'REVERT_HEAD',
  'NOTES_MERGE_PARTIAL',
  ...['rebase-merge', 'rebase-apply'].flatMap((folder) =>
    ['autostash', 'onto', 'orig-head'].map((name) => `${folder}/${name}`),
  ),
];

/** The repository as each of its worktrees sees it, with its own HEAD, index and refs. */
export function worktreeViews(repo: Repository): Repository[] {
  return listWorktrees(repo).map(({ current, gitDir }) =>
    current
      ? repo
      : new Repository(movedTo(repo.invocation, gitDir), {
          gitDir,
          commonDir: repo.commonDir,
          workTree: undefined,
        }),
  );
}

export function refRoots({ refs }: Repository): Root[] {
  const head = refs.resolve('HEAD');
  return [
    ...refs.list().map(({ name, oid }) => ({ oid, holder: name })),
    ...(head ? [{ oid: head, holder: 'HEAD' }] : []),
  ];
}

export function reflogRoots({ reflogs }: Repository): Root[] {
  return reflogs.names().flatMap((holder) => {
    const oids = new Set(reflogs.read(holder).flatMap(({ before, after }) => [before, after]));
    oids.delete(ZERO_OID);
    return [...oids].map((oid) => ({ oid, holder }));
  });
}

export function indexRoots(repo: Repository): (Root & { type: ObjectType })[] {
  const { entries, resolveUndo, cacheTree } = repo.readIndex();
  const resolved = [...resolveUndo].flatMap(([path, sides]) =>
    sides.flatMap((side) => (side ? { ...side, path } : [])),
  );
  return [
    ...[...entries, ...resolved].flatMap(({ mode, oid, path }) =>
      mode === Mode.gitlink ? [] : { oid, holder: path, type: 'blob' as const },
    ),
    ...[...cacheTree].map(([holder, { oid }]) => ({ oid, holder, type: 'tree' as const })),
  ];
}

export function stateRoots({ volume, gitDir }: Repository): Root[] {
  return STATE_FILES.flatMap((holder) =>
    (readText(volume, `${gitDir}/${holder}`)?.match(/^[0-9a-f]{40}/gm) ?? []).map((oid) => ({ oid, holder })),
  );
}
