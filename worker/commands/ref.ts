import { fatal } from '../primitives/errors.ts';
import { isOid, ZERO_OID, type Oid } from '../repository/objects/oid.ts';
import { isValidRefName } from '../repository/refs/names.ts';
import type { Repository } from '../repository/repository.ts';
import { requireObject } from './object/read.ts';
import { setSymbolicRef, type SetSymbolicRefOptions } from './symbolic-ref.ts';
import { updateRefs } from './update-ref.ts';

export interface DeleteRefOptions {
  /** In full, as `refs/heads/main`, or in capitals, as `HEAD`. */
  readonly name: string;
  /** The id that the ref must hold, or null if it must not exist. Otherwise the call fails with `changed-meanwhile`. */
  readonly expected?: Oid | null;
  /** Whether a symbolic ref stands for the ref that it leads to. It does by default. */
  readonly follow?: boolean;
  /** The text for the reflog. */
  readonly message?: string;
}

export interface UpdateRefOptions extends DeleteRefOptions {
  /** An id, or any other revision. */
  readonly target: string;
}

export interface MovedRef {
  /** The ref that was changed. For a symbolic ref that was followed, the one that it leads to. */
  readonly name: string;
  /** Undefined if it did not exist. */
  readonly previous: Oid | undefined;
  /** Undefined if it was deleted. */
  readonly oid: Oid | undefined;
}

export function updateRef(repo: Repository, options: UpdateRefOptions): MovedRef {
  return moveRef(repo, options, requireObject(repo, options.target));
}

export function deleteRef(repo: Repository, options: DeleteRefOptions): MovedRef {
  return moveRef(repo, options, undefined);
}

export function linkRef(repo: Repository, options: SetSymbolicRefOptions): void {
  checkFullName(options.name);
  checkFullName(options.target);
  setSymbolicRef(repo, options);
}

function moveRef(repo: Repository, options: DeleteRefOptions, oid: Oid | undefined): MovedRef {
  const { name, follow = true, message } = options;
  checkFullName(name);
  const end = repo.refs.follow(name);
  const changed = follow ? (end?.name ?? name) : name;
  if (changed === 'HEAD' && oid === undefined)
    throw fatal('invalid-argument', "deleting 'HEAD' is not allowed");
  const expected = expectedOid(options.expected);
  updateRefs(repo, [{ name, oid: oid ?? ZERO_OID, expected, noDeref: !follow }], { message });
  return { name: changed, previous: end?.oid, oid };
}

/** A name would be looked up now, and so could never tell that a ref has moved. */
export function expectedOid(expected: Oid | null | undefined): Oid | undefined {
  if (expected === null) return ZERO_OID;
  if (expected === undefined || isOid(expected)) return expected;
  throw fatal('invalid-argument', `'expected' must be a full id in lower case or null, not '${expected}'`);
}

/** Git would take `main` or `config` for a file in its directory. */
function checkFullName(name: string): void {
  if (/^(refs\/|([A-Z_]+_)?HEAD$)/.test(name) && isValidRefName(name)) return;
  throw fatal('invalid-name', `'${name}' is not the full name of a ref`, {
    hint: 'Give one like `refs/heads/main`.',
  });
}
