import { html, type TemplateResult } from 'lit';
import type { DiffedVersion, Git } from '../../client/index.ts';
import { resolvePath } from '../paths.ts';
import { Place } from '../session/place.ts';
import { formatBytes, visibleLine } from '../text.ts';
import { pictureType } from './pictures.ts';

/** A larger file is not read. */
export const MOST_BYTES = 20_000_000;
const LFS_POINTER = /^version https:\/\/git-lfs\S+\n(?:.*\n)*?oid sha256:(\w{64})\nsize (\d+)\n/;

export interface Content {
  readonly version: DiffedVersion;
  readonly size: number;
  /** Undefined for a submodule, and for a file that is too large to read. */
  readonly bytes?: Uint8Array<ArrayBuffer>;
}

/** One version of a file that is not shown by its lines. */
export interface Summary {
  readonly title: string;
  readonly detail?: string;
  readonly picture?: { readonly bytes: Uint8Array<ArrayBuffer>; readonly type: string };
}

export async function readContent(
  { git, top }: { readonly git: Git; readonly top: string },
  version: DiffedVersion,
  isInWorkTree: boolean,
): Promise<Content> {
  if (version.kind === 'submodule') return { version, size: 0 };
  if (isInWorkTree) {
    const fs = git.fs.promises;
    const path = resolvePath(top, version.path);
    const { size, type } = await fs.lstat(path);
    if (type === 'symlink')
      return { version, size, bytes: new TextEncoder().encode(await fs.readlink(path)) };
    return { version, size, bytes: size > MOST_BYTES ? undefined : new Uint8Array(await fs.readFile(path)) };
  }
  const size = Number(await new Place(git, top).output(['cat-file', '-s', version.oid]));
  if (size > MOST_BYTES) return { version, size };
  return { version, size, bytes: (await git.repo(top).object.readBlob({ revision: version.oid })).bytes };
}

function startOf({ bytes }: Content): string {
  return new TextDecoder().decode(bytes?.subarray(0, 1024));
}

export function isPlainFile(content: Content): boolean {
  const { kind } = content.version;
  return (kind === 'file' || kind === 'executable') && !LFS_POINTER.test(startOf(content));
}

export function summaryOf(content: Content): Summary {
  const { version, size, bytes } = content;
  if (version.kind === 'submodule') return { title: 'A submodule, at the commit', detail: version.oid };
  if (version.kind === 'symlink') return { title: 'A link to', detail: startOf(content) };
  const [, lfsId, lfsSize] = LFS_POINTER.exec(startOf(content)) ?? [];
  if (lfsId) return { title: `${formatBytes(Number(lfsSize))}, kept by Git LFS`, detail: `sha256:${lfsId}` };
  const type = pictureType(version.path);
  return { title: formatBytes(size), picture: bytes && type ? { bytes, type } : undefined };
}

export function drawSummary({ title, detail, picture }: Summary, pictureLabel: string): TemplateResult {
  return html`
    ${picture && html`<switchyard-picture .bytes=${picture.bytes} type=${picture.type} label=${pictureLabel}></switchyard-picture>`}
    <p>${title}</p>
    ${detail && html`<code>${visibleLine(detail)}</code>`}
  `;
}
