import type { Git } from '../../client/index.ts';
import { remember, remembered } from '../preferences.ts';
import { unlessMissing, WITHOUT_SIZE } from '../files.ts';
import { parentOf } from '../paths.ts';

/** An edit that the store does not have yet, as its write is under way or has failed. */
export interface Draft {
  readonly store: string;
  readonly path: string;
  readonly text: string;
  /** Fingerprints of the texts that the file can hold if nothing else has written to it. */
  readonly earlier: readonly number[];
}

const pending = new Set<Draft>();
/** Restorings take turns, or two would store the same edit. */
let restoring: Promise<unknown> = Promise.resolve();

/** Notes an edit, until the returned function is called. If the page goes before that, the next visit stores it. */
export function keepDraft(draft: Draft): () => void {
  // A write to IndexedDB that begins as the page goes may not end. One to `localStorage` does.
  addEventListener('pagehide', putAside);
  addEventListener('beforeunload', warnIfUnsafe);
  pending.add(draft);
  return () => pending.delete(draft);
}

/** Stores the edits that an earlier visit left. If a file has changed since, its edit is written beside it. */
export function restoreDrafts(git: Git): Promise<void> {
  const done = restoring.then(() => restoreAll(git));
  restoring = done.catch(() => undefined);
  return done;
}

async function restoreAll(git: Git): Promise<void> {
  for (const draft of readAside().filter(({ store }) => store === git.name)) {
    await restore(git, draft);
    const isOther = ({ store, path, text }: Draft): boolean =>
      store !== draft.store || path !== draft.path || text !== draft.text;
    remember('drafts', JSON.stringify(readAside().filter(isOther)));
  }
}

/** FNV-1a, which only has to tell one version of a file from another. */
export function fingerprint(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

async function restore({ fs: { promises: fs } }: Git, { path, text, earlier }: Draft): Promise<void> {
  const bytes = await unlessMissing(fs.readFile(path));
  const stored = bytes && new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  if (stored === text) return;
  if (stored !== undefined && earlier.includes(fingerprint(stored))) return fs.writeFile(path, text);
  await fs.mkdir(parentOf(path), { recursive: true });
  let beside = `${path}.unsaved`;
  while (await unlessMissing(fs.lstat(beside, WITHOUT_SIZE))) beside += '~';
  await fs.writeFile(beside, text);
}

function readAside(): Draft[] {
  return JSON.parse(remembered('drafts') ?? '[]') as Draft[];
}

function putAside(): void {
  if (pending.size > 0) remember('drafts', JSON.stringify([...readAside(), ...pending]));
}

/** Has the browser ask before it leaves, if there is no room to put the edits aside. */
function warnIfUnsafe(event: Event): void {
  if (pending.size === 0) return;
  const before = remembered('drafts');
  putAside();
  if (remembered('drafts') === before) event.preventDefault();
  else remember('drafts', before ?? '[]');
}
