import type { DiffedFile, DiffedVersion, Git, StatusConflict, Version } from '../../client/index.ts';
import { isPlainFile, readContent, summaryOf, type Content, type Summary } from '../diff/content.ts';
import { sectionsOf, type Section } from '../diff/diff-rows.ts';
import { hunksBetween } from '../diff/text-hunks.ts';
import { contentsOf, SHOWN_BYTES } from '../editor/contents.ts';

const MOST_COMPARED_BYTES = 1_000_000;
const KINDS: Readonly<Record<number, DiffedVersion['kind']>> = { 0o120000: 'symlink', 0o160000: 'submodule' };

/** What there is to see of a conflict that has no markers. */
export interface Versions {
  readonly ours: Summary | undefined;
  readonly theirs: Summary | undefined;
  /** Where both sides have the file: the text of each that has one, in whichever encoding. */
  readonly texts: { readonly ours?: string; readonly theirs?: string };
  /** Where only one side has the file, and it is text: what that side did to it. */
  readonly change: { readonly file: DiffedFile; readonly sections: readonly Section[] } | undefined;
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
  const file = only && changeOf(base, only);
  return {
    ours: ours && summaryOf(ours),
    theirs: theirs && summaryOf(theirs),
    texts: ours && theirs ? { ours: shownText(ours), theirs: shownText(theirs) } : {},
    change: file && { file, sections: await sectionsOf(file.hunks) },
  };
}

/** Of a large file, only the start. */
function shownText(content: Content): string | undefined {
  const { bytes, size } = content;
  if (bytes === undefined || !isPlainFile(content)) return undefined;
  const contents = contentsOf(bytes.subarray(0, SHOWN_BYTES), size);
  if (contents.kind === 'unshown') return undefined;
  return size > SHOWN_BYTES ? `${contents.text}\n…` : contents.text;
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
  if (bytes === undefined || size > MOST_COMPARED_BYTES || !isPlainFile(content)) return undefined;
  const contents = contentsOf(bytes, size);
  return contents.kind === 'unshown' ? undefined : contents.text;
}
