import { equalBytes } from '../../primitives/bytes.ts';
import { fatal, GitError } from '../../primitives/errors.ts';
import { decodeText } from '../../primitives/text.ts';
import { isValidRefName, TAGS } from '../../repository/refs/names.ts';
import { parseCommit, parseTag } from '../../repository/objects/commit.ts';
import { isOid, ZERO_OID, type ObjectType, type Oid } from '../../repository/objects/oid.ts';
import { encodeTree, Mode, parseTree, typeOfMode } from '../../repository/objects/tree.ts';
import type { Repository } from '../../repository/repository.ts';
import { breachesIn } from '../fsck/rules.ts';
import { specialFileBreaches } from './special-files.ts';
import { writeObject } from '../../repository/objects/write.ts';

// A caller can ask for any object. One that `git fsck --strict` complains of would be refused by a server later,
// when history has been built on it, so it is refused here.

const IDENTITY = '[^<>\\n]* <[^<>\\n]*> (0|[1-9]\\d{0,14}) [+-]\\d{4}\\n';
const COMMIT_START = new RegExp(
  `^tree \\w{40}\\n(parent \\w{40}\\n)*author ${IDENTITY}committer ${IDENTITY}`,
);
const TAG_START = new RegExp(`^object \\w{40}\\ntype \\w+\\ntag .*\\ntagger ${IDENTITY}(\\n|$)`);

/** Stores an object, if it is well formed and all that it names is there. */
export function writeSound(repo: Repository, type: ObjectType, bytes: Uint8Array): Oid {
  const [breach] = breachesOf(repo, type, bytes);
  if (breach !== undefined) throw malformed(type, breach);
  return writeObject(repo.objects, type, bytes);
}

export function malformed(type: ObjectType, breach: string): GitError {
  return fatal('invalid-argument', `refusing to write a malformed ${type}: ${breach}`);
}

/** Throws unless an id is that of a stored object of this type. */
export function checkLink({ objects }: Repository, oid: Oid, type: ObjectType, role: string): void {
  if (!isOid(oid)) throw fatal('invalid-argument', `${role} must be a full id in lower case, not '${oid}'`);
  const isPromised = type !== 'commit' && type !== 'tag' && !objects.has(oid) && objects.hasOrIsPromised(oid);
  if (isPromised) return;
  const found = objects.typeOf(oid);
  if (found === undefined) throw fatal('missing-object', `${role} is ${oid}, which is not in the repository`);
  if (found !== type)
    throw fatal('wrong-object-type', `${role} is ${oid}, which is a ${found}, not a ${type}`);
}

function breachesOf(repo: Repository, type: ObjectType, bytes: Uint8Array): string[] {
  if (type === 'blob') return [];
  const breaches = parsing(type, () => breachesIn(ZERO_OID, { type, bytes }));
  if (breaches.length > 0) return breaches;
  if (type === 'tree') return treeBreaches(repo, bytes);
  if (bytes.includes(0)) return ['it holds a NUL byte'];
  const text = decodeText(bytes);
  if (!text.includes('\n\n') && !text.endsWith('\n')) return ['its last header does not end'];
  return type === 'commit' ? commitBreaches(repo, bytes, text) : tagBreaches(repo, bytes, text);
}

function treeBreaches(repo: Repository, bytes: Uint8Array): string[] {
  const entries = parseTree(ZERO_OID, bytes);
  if (!equalBytes(encodeTree(entries), bytes)) return ['a mode is not spelled as git spells it'];
  for (const { name, mode, oid } of entries) {
    if (mode !== Mode.gitlink) checkLink(repo, oid, typeOfMode(mode), `the entry '${name}'`);
  }
  return entries.flatMap((entry) => specialFileBreaches(repo, entry));
}

function commitBreaches(repo: Repository, bytes: Uint8Array, text: string): string[] {
  if (!COMMIT_START.test(text)) return ['it must start with its tree, parents, author and committer'];
  const { tree, parents } = parsing('commit', () => parseCommit(ZERO_OID, bytes));
  checkLink(repo, tree, 'tree', 'the tree');
  for (const parent of parents) checkLink(repo, parent, 'commit', 'a parent');
  return [];
}

function tagBreaches(repo: Repository, bytes: Uint8Array, text: string): string[] {
  if (!TAG_START.test(text)) return ['its headers must be its object, type, name and tagger'];
  const { object, type, name } = parsing('tag', () => parseTag(ZERO_OID, bytes));
  checkLink(repo, object, type, 'the object');
  return isValidRefName(TAGS + name) ? [] : [`'${name}' is not a valid tag name`];
}

function parsing<T>(type: ObjectType, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw error instanceof GitError ? malformed(type, 'it cannot be parsed') : error;
  }
}
