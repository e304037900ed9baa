import { fatal } from '../primitives/errors.ts';
import { leadingDirectories } from '../primitives/path.ts';
import { ZERO_OID, type Oid } from '../repository/objects/oid.ts';
import { HEADS, isValidRefName } from '../repository/refs/names.ts';
import type { Repository } from '../repository/repository.ts';

export interface RefUpdate {
  readonly name: string;
  /** All zeros deletes the ref. Undefined leaves it, and only checks it. */
  readonly oid: Oid | undefined;
  /** What the ref must hold now. All zeros if it must not exist. */
  readonly expected: Oid | undefined;
  /** Whether a symbolic ref is itself changed, and not the ref that it leads to. */
  readonly noDeref: boolean;
}

/** Throws if any of the updates could not be made. It changes nothing. */
export function checkRefUpdates(repo: Repository, updates: readonly RefUpdate[]): void {
  const names = new Set<string>();
  for (const { name } of updates) {
    if (names.has(name)) throw fatal('invalid-argument', `multiple updates for ref '${name}' not allowed`);
    names.add(name);
  }
  for (const update of updates) {
    checkOne(repo, update);
    const { name } = update;
    const target = targetOf(repo, update);
    if (target !== name && names.has(target)) {
      throw fatal(
        'invalid-argument',
        `multiple updates for '${target}' (including one via symref '${name}') are not allowed`,
      );
    }
    const above = leadingDirectories(name).find((parent) => names.has(parent));
    if (above !== undefined && update.oid !== ZERO_OID) {
      throw fatal(
        'already-exists',
        `cannot lock ref '${above}': cannot process '${above}' and '${name}' at the same time`,
      );
    }
  }
}

/** Makes all of the updates, or none. */
export function updateRefs(
  repo: Repository,
  updates: readonly RefUpdate[],
  { message = '', createReflog }: { message?: string; createReflog?: boolean },
): void {
  checkRefUpdates(repo, updates);
  const head = repo.refs.head();
  const deleted = updates.filter(({ oid }) => oid === ZERO_OID).map((update) => targetOf(repo, update));
  repo.refs.delete(...deleted);
  if (head.ref !== undefined && head.oid !== undefined && deleted.includes(head.ref))
    repo.reflogs.append('HEAD', head.oid, undefined, message);
  for (const { name, oid, noDeref } of updates) {
    if (oid !== undefined && oid !== ZERO_OID)
      repo.refs.update(name, oid, message, { noDeref, createReflog });
  }
}

function targetOf({ refs }: Repository, { name, noDeref }: RefUpdate): string {
  return noDeref ? name : (refs.follow(name)?.name ?? name);
}

function checkOne(repo: Repository, update: RefUpdate): void {
  const { name, oid, expected } = update;
  const target = targetOf(repo, update);
  const deleting = oid === ZERO_OID;
  // A ref with a malformed name may be deleted, but only among the refs: `config` must not be deleted as one.
  const isAllowed = deleting
    ? /^([A-Z_]+$|(refs|main-worktree|worktrees)\/)/.test(name)
    : isValidRefName(name);
  if (!isAllowed) {
    throw fatal('invalid-name', `refusing to update ref with bad name '${name}'`);
  }
  const unlockable = (problem: string): Error =>
    fatal('changed-meanwhile', `cannot lock ref '${name}': ${problem}`);
  if (!deleting && repo.refs.read(target)?.kind === 'broken')
    throw unlockable(`unable to resolve reference '${target}': reference broken`);
  if (!deleting || repo.refs.read(target) !== undefined) repo.refs.checkWritable(target);

  const current = repo.refs.resolve(name) ?? ZERO_OID;
  if (expected !== undefined && expected !== current) {
    if (expected === ZERO_OID) throw unlockable('reference already exists');
    throw unlockable(
      current === ZERO_OID
        ? `unable to resolve reference '${target}'`
        : `is at ${current} but expected ${expected}`,
    );
  }
  if (oid === undefined || deleting) return;
  const type = repo.objects.typeOf(oid);
  const context = `cannot update ref '${target}': trying to write`;
  if (type === undefined)
    throw fatal('missing-object', `${context} ref '${target}' with nonexistent object ${oid}`);
  if (type !== 'commit' && (target === 'HEAD' || target.startsWith(HEADS))) {
    throw fatal('wrong-object-type', `${context} non-commit object ${oid} to branch '${target}'`);
  }
}
