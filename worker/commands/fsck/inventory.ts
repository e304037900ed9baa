import { sha1 } from '@noble/hashes/legacy.js';
import { equalBytes } from '../../primitives/bytes.ts';
import { fatal, GitError } from '../../primitives/errors.ts';
import { readReferenced, readReferencedHeader } from '../../repository/objects/blob-reader.ts';
import { parseCommit, parseTag } from '../../repository/objects/commit.ts';
import {
  hashObject,
  OID_BYTES,
  type ObjectType,
  type Oid,
  type RawObject,
} from '../../repository/objects/oid.ts';
import type { Pack } from '../../repository/objects/pack.ts';
import type { Repository } from '../../repository/repository.ts';
import { Mode, parseTree, typeOfMode } from '../../repository/objects/tree.ts';
import type { BlobReference, Content } from '../../storage/volume.ts';
import { breachesIn } from './rules.ts';
import type { FsckProblem } from './problem.ts';

/** One object's mention of another. Only a tree gives it a name. */
export interface Link {
  readonly oid: Oid;
  readonly type: ObjectType;
  readonly name: string;
}

export interface Inventory {
  /** The objects that could be read. */
  readonly found: Map<Oid, { readonly type: ObjectType; readonly links: readonly Link[] }>;
  readonly problems: FsckProblem[];
}

const HASHING_STEP = 1024 * 1024;
const PROGRESS_STEP = 500;

/** Reads every stored copy of every object. Unless `thorough`, blobs and checksums are taken on trust. */
export function surveyObjects(repo: Repository, thorough: boolean): Inventory {
  const inventory: Inventory = { found: new Map(), problems: [] };
  const copies = repo.objects.directories.flatMap((directory) => [
    ...directory.loose().flatMap((oid) => {
      const content = repo.volume.open(directory.loosePath(oid));
      return content ? { oid, sources: [content] } : [];
    }),
    ...[...directory.packs].flatMap(([stem, pack]) => {
      if (thorough) inventory.problems.push(...checkPack(repo, stem, pack));
      return pack.index.inPackOrder().map(({ oid }) => ({ oid, sources: pack.sources }));
    }),
  ]);
  for (const [done, copy] of copies.entries()) {
    try {
      examine(repo, copy, thorough, inventory);
    } catch (error) {
      if (!(error instanceof GitError && /^(corrupt-object|corrupt-pack|limit-exceeded)$/.test(error.code)))
        throw error;
      const message = error.message.includes(copy.oid) ? error.message : `${copy.oid}: ${error.message}`;
      inventory.problems.push({ kind: 'corrupt-object', name: copy.oid, message });
    }
    if ((done + 1) % PROGRESS_STEP === 0 || done + 1 === copies.length) {
      repo.invocation.progress({
        phase: 'Checking objects',
        loaded: done + 1,
        total: copies.length,
        unit: 'objects',
      });
    }
  }
  return inventory;
}

function checkPack(repo: Repository, stem: string, { sources: [data, index] }: Pack): FsckProblem[] {
  const damaged = [
    ...(endsInChecksum(data) ? [] : [`${stem}.pack`]),
    ...(endsInChecksum(index) ? [] : [`${stem}.idx`]),
  ];
  return damaged.map((name) => ({
    kind: 'corrupt-pack',
    name,
    message: `${repo.displayPath(name)} does not match its checksum`,
  }));
}

function endsInChecksum(content: Content): boolean {
  const end = Math.max(content.size - OID_BYTES, 0);
  const hash = sha1.create();
  for (let at = 0; at < end; at += HASHING_STEP)
    hash.update(content.read(at, Math.min(HASHING_STEP, end - at)));
  return equalBytes(hash.digest(), content.read(end, OID_BYTES));
}

function examine(
  repo: Repository,
  copy: BlobReference,
  thorough: boolean,
  { found, problems }: Inventory,
): void {
  const { oid } = copy;
  if (!thorough && readReferencedHeader(copy).type === 'blob') {
    found.set(oid, { type: 'blob', links: [] });
    return;
  }
  const object = readReferenced(copy);
  const { type, bytes } = object;
  if (thorough && hashObject(type, bytes) !== oid) throw fatal('corrupt-object', `hash mismatch for ${oid}`);
  if (found.has(oid)) return;
  found.set(oid, { type, links: linksOf(repo, oid, object) });
  for (const breach of breachesIn(oid, object)) {
    problems.push({ kind: 'malformed-object', name: oid, message: `in ${type} ${oid}: ${breach}` });
  }
}

function linksOf({ objects }: Repository, oid: Oid, { type, bytes }: RawObject): Link[] {
  if (type === 'blob') return [];
  if (type === 'tree') {
    return parseTree(oid, bytes).flatMap(({ mode, oid, name }) =>
      mode === Mode.gitlink ? [] : { oid, type: typeOfMode(mode), name },
    );
  }
  if (type === 'tag') {
    const tag = parseTag(oid, bytes);
    return [{ oid: tag.object, type: tag.type, name: '' }];
  }
  const { tree, parents } = parseCommit(oid, bytes);
  const kept = objects.shallow.has(oid) ? [] : parents;
  return [
    ...kept.map((parent): Link => ({ oid: parent, type: 'commit', name: '' })),
    { oid: tree, type: 'tree', name: '' },
  ];
}
