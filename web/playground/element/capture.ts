import type { Git } from '../../client/index.ts';
import { walk, type FoundFile } from '../files.ts';
import { resolvePath } from '../paths.ts';
import { Place } from '../session/place.ts';
import { formatBytes } from '../text.ts';

const MOST_BYTES = 500_000;
const KINDS = ['dir', 'file', 'executable', 'symlink'] as const;

/** An absolute path, what is there, and its bytes or its target, with a character for each byte. */
type Entry = readonly [path: string, kind: (typeof KINDS)[number], content: string];

/** A repository exactly as it is, uncommitted work and reflogs included, with the remotes in its store. */
export interface Capture {
  readonly directory: string;
  readonly entries: readonly Entry[];
}

export function isCapture(value: unknown): value is Capture {
  const { directory, entries } = (value ?? {}) as Record<string, unknown>;
  const isEntry = (it: unknown): boolean =>
    Array.isArray(it) &&
    it.length === 3 &&
    it.every((part) => typeof part === 'string') &&
    KINDS.some((kind) => kind === it[1]);
  return typeof directory === 'string' && Array.isArray(entries) && entries.every(isEntry);
}

export async function capture(git: Git, directory: string): Promise<Capture> {
  const fs = git.fs.promises;
  const urls = await new Place(git, directory).attempt('config', '--get-regexp', '^remote\\..*\\.url$');
  const remotes = [...(urls ?? '').matchAll(/ (\/remotes\/[^/\n]+)$/gm)].map(([, path = '']) =>
    resolvePath('/', path),
  );
  const tops = [...new Set([directory, ...remotes])].filter((path) => path !== '/');
  if ((await git.usage()).lazyFilesIn[directory]) {
    throw new Error('Some files of this repository are not here yet. `git backfill` downloads them.');
  }
  const found = (await Promise.all(tops.map((top) => walk(fs, top)))).flat();
  const size = found.reduce(
    (sum, { path, stats }) => sum + path.length + (stats.type === 'file' ? stats.size : 0),
    0,
  );
  if (size > MOST_BYTES) {
    throw new Error(
      `At ${formatBytes(size)}, this repository is too large for a link. Export it as a zip instead.`,
    );
  }
  const sharedEntryOf = async (file: FoundFile): Promise<Entry> => {
    const [path, kind, content] = await entryOf(git, file);
    const isGits = path.includes('/.git/') && /\/(config|config\.worktree|FETCH_HEAD)$/.test(path);
    return [path, kind, isGits ? withoutSecrets(content) : content];
  };
  return { directory, entries: await Promise.all(found.map(sharedEntryOf)) };
}

/** All that a store holds. It is not for sharing, as nothing is left out. */
export async function copyOfStore(git: Git): Promise<Capture> {
  const found = (await walk(git.fs.promises, '/')).filter(({ path }) => path !== '/');
  return { directory: '/', entries: await Promise.all(found.map((file) => entryOf(git, file))) };
}

async function entryOf({ fs }: Git, { path, stats }: FoundFile): Promise<Entry> {
  if (stats.type === 'dir') return [path, 'dir', ''];
  if (stats.type === 'symlink') return [path, 'symlink', await fs.promises.readlink(path)];
  return [path, stats.mode & 0o100 ? 'executable' : 'file', toCharacters(await fs.promises.readFile(path))];
}

export async function writeCapture(git: Git, { entries }: Capture): Promise<void> {
  const fs = git.fs.promises;
  const write = ([path, kind, content]: Entry): Promise<void> => {
    if (kind === 'dir') return fs.mkdir(path, { recursive: true });
    if (kind === 'symlink') return fs.symlink(content, path);
    return fs.writeFile(path, toBytes(content), { mode: kind === 'executable' ? 0o755 : 0o644 });
  };
  await Promise.all(entries.map(write));
}

/** Takes out the passwords in URLs, and the headers that carry tokens. */
function withoutSecrets(config: string): string {
  return config.replace(/(:\/\/)[^/\s]*@/g, '$1').replace(/^[ \t]*extraheader\b.*\n/gim, '');
}

export function toCharacters(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

export function toBytes(characters: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(characters, (character) => character.charCodeAt(0));
}
