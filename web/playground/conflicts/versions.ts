import type { DiffedFile, DiffedVersion, Git, StatusConflict, Version } from '../../client/index.ts';
import { isPlainFile, readContent, summaryOf, type Content, type Summary } from '../diff/content.ts';
import { hunksBetween } from '../diff/text-hunks.ts';

const MOST_COMPARED_BYTES = 1_000_000;
const KINDS: Readonly<Record<number, DiffedVersion['kind']>> = { 0o120000: 'symlink', 0o160000: 'submodule' };

/** What there is to see of a conflict that has no markers. */
export interface Versions {
  readonly ours: Summary | undefined;
  readonly theirs: Summary | undefined;
  /** Where only one side has the file, and it is text: what that side did to it. */
  readonly change: DiffedFile | undefined;
}

export async function readVersions(
  git: Git,
  top: string,
  { path, versions }: StatusConflict,
): Promise<Versions> {
  const read = async (version: Version | undefined): Promise<Content | undefined> =>
    version &&
    readContent({ git, top }, { path, oid: version.oid, kind: KINDS[version.mode] ?? 'file' }, false);
  const [base, ours, theirs] = await Promise.all(versions.map(read));
  const only = ours && theirs ? undefined : (ours ?? theirs);
  return {
    ours: ours && summaryOf(ours),
    theirs: theirs && summaryOf(theirs),
    change: only && changeOf(base, only),
  };
}

function changeOf(base: Content | undefined, side: Content): DiffedFile | undefined {
  const before = base ? textOf(base) : '';
  const after = textOf(side);
  const hunks = before === undefined || after === undefined ? undefined : hunksBetween(before, after);
  if (!hunks?.length) return undefined;
  const { path } = side.version;
  return {
    path,
    status: 'modified',
    before: base?.version,
    after: side.version,
    similarity: undefined,
    binary: false,
    hunks,
  };
}

function textOf(content: Content): string | undefined {
  const { bytes, size } = content;
  const isText = bytes && size <= MOST_COMPARED_BYTES && isPlainFile(content) && !bytes.includes(0);
  return isText ? new TextDecoder().decode(bytes) : undefined;
}
