/** Tells a partial clone which blobs are about to be compared, so that they come in one request. */
import type { Oid } from '../repository/objects/oid.ts';
import { Mode, type Version } from '../repository/objects/tree.ts';
import type { Repository } from '../repository/repository.ts';
import type { FilePair, Side } from './pairs.ts';

export function expectPairs(repo: Repository | undefined, pairs: readonly FilePair[]): void {
  repo?.objects.promised.expect('pairs', () =>
    blobsOf(pairs.flatMap(({ before, after }) => [before, after])),
  );
}

export function expectSides(repo: Repository | undefined, sides: () => readonly Side[]): void {
  repo?.objects.promised.expect('sides', () => blobsOf(sides()));
}

/** A side that is read from the work tree need be in no blob. */
export function blobsOf(versions: readonly (Version | Side | undefined)[]): Oid[] {
  return versions.flatMap((version) => {
    if (version === undefined || version.mode === Mode.gitlink || version.mode === Mode.tree) return [];
    return 'read' in version && !version.isReference ? [] : version.oid;
  });
}
