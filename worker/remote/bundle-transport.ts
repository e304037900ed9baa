import { indexPack, type IndexedPack } from '../libgit2/index-pack.ts';
import { loadLibgit2 } from '../libgit2/libgit2.ts';
import { fatal, refusal } from '../primitives/errors.ts';
import { resolvePath } from '../primitives/path.ts';
import { joinLines } from '../primitives/text.ts';
import { expandUserPath } from '../repository/config/config.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { Repository } from '../repository/repository.ts';
import { withoutBadNames } from './advertisement.ts';
import { parseBundle, type Bundle, type BundleHeader } from './bundle-format.ts';
import type { Advertisement, Download, DownloadRequest, Transport } from './transport.ts';

/** The content of the file at a remote's path, if there is one. */
export function findBundleFile(invocation: Invocation, path: string): Uint8Array | undefined {
  const { volume, cwd } = invocation;
  const file = resolvePath(cwd, expandUserPath(invocation, path));
  return volume.stat(file)?.type === 'file' ? volume.readFile(file) : undefined;
}

/** Fails unless the repository has every commit that the bundle builds on. */
export function checkPrerequisites({ objects }: Repository, { prerequisites }: BundleHeader): void {
  const missing = prerequisites.filter((oid) => !objects.has(oid) || objects.typeOf(oid) !== 'commit');
  if (missing.length === 0) return;
  const heading = 'Repository lacks these prerequisite commits:';
  throw refusal('missing-object', `${heading} ${missing.join(', ')}`, {
    stderr: joinLines([heading, ...missing.map((oid) => `${oid} `)].map((line) => `error: ${line}`)),
    hint: 'Fetch the earlier history first, or ask for a bundle that holds it.',
  });
}

/** Checks a bundle's pack and indexes it, with the bases that it leaves to the repository. It stores nothing. */
export async function readBundlePack(repo: Repository, bundle: Bundle): Promise<IndexedPack> {
  checkPrerequisites(repo, bundle);
  await loadLibgit2(repo.invocation);
  return indexPack(bundle.pack, repo.objects, repo.invocation);
}

/** A bundle as a remote. It can only be read, and only whole. */
export class BundleTransport implements Transport {
  readonly canFilter = false;
  private readonly bundle: Bundle;

  constructor(
    private readonly invocation: Invocation,
    private readonly name: string,
    bytes: Uint8Array,
  ) {
    this.bundle = parseBundle(bytes, name);
  }

  async list(): Promise<Advertisement> {
    // Git offers the refs of a bundle from the last to the first.
    return withoutBadNames({ refs: this.bundle.refs.toReversed() }, this.invocation);
  }

  async download({ into, deepening }: DownloadRequest): Promise<Download> {
    if (deepening) this.invocation.warn('a bundle is read whole, so its history is not cut off');
    return { objects: await readBundlePack(into, this.bundle), shallow: [], unshallow: [] };
  }

  async downloadById(): Promise<never> {
    throw fatal('unsupported', `'${this.name}' is a bundle, which cannot hand over single objects`);
  }

  async push(): Promise<never> {
    throw fatal('unsupported', `cannot push to '${this.name}', which is a bundle`, {
      hint: 'Make a new one with `git bundle create`.',
    });
  }
}
