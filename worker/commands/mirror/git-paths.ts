/** What the files of a git directory are to a mirror. Paths are from the top of that directory. */

/** A submodule's git directory lies within its parent's, and has the same parts. */
const TOP = String.raw`^(?:modules/.+?/)?`;

const OBJECT = new RegExp(
  String.raw`${TOP}(objects/([0-9a-f]{2}/[0-9a-f]{38}|pack/[\w-]+-[0-9a-f]{40}\.(?!keep)\w+)|lfs/objects/.+/[0-9a-f]{64}|sharedindex\.[0-9a-f]{40})$`,
);
const PRIVATE = new RegExp(
  String.raw`${TOP}(worktrees|gc\.pid|fsmonitor--daemon.*|lfs/(tmp|incomplete|cache)|objects/(.+/)?(tmp_|\.tmp-|incoming-)[^/]*)$`,
);
const LOCKABLE = new RegExp(String.raw`${TOP}(index|HEAD|config|packed-refs|shallow|refs/.+)$`);
const CHECKOUT = new RegExp(
  String.raw`${TOP}(index|(|MERGE_|CHERRY_PICK_|REVERT_)HEAD|(rebase-merge|rebase-apply|sequencer)/.+)$`,
);
const TRACE = new RegExp(
  String.raw`${TOP}(FETCH_HEAD|ORIG_HEAD|AUTO_MERGE|COMMIT_EDITMSG|gc\.log|info/refs|objects/info/(packs|commit-graph.*)|objects/pack/multi-pack-index)$`,
);
const REFLOG = new RegExp(String.raw`${TOP}logs/(HEAD|refs/.+)$`);
const REF = new RegExp(String.raw`${TOP}refs/.`);
const INDEX = new RegExp(String.raw`${TOP}index$`);

/** A file that is named after its content. Two of the same name are the same, even if compressed differently. */
export function isObject(path: string): boolean {
  return OBJECT.test(path) && !isNamedByUser(path);
}

/** What means nothing on the other side: work in progress, and linked worktrees, which go by absolute paths. */
export function isPrivate(path: string): boolean {
  return PRIVATE.test(path) && !isNamedByUser(path);
}

/** A file that git changes only while it holds `<path>.lock`. */
export function isLockable(path: string): boolean {
  return LOCKABLE.test(path) && !REFLOG.test(path);
}

/** A part of what is checked out. These files make sense only together. */
export function isCheckout(path: string): boolean {
  return CHECKOUT.test(path) && !isNamedByUser(path);
}

/** What a command leaves behind, or a cache. Either side's version will do. */
export function isTrace(path: string): boolean {
  return TRACE.test(path);
}

export function isReflog(path: string): boolean {
  return REFLOG.test(path);
}

export function isIndex(path: string): boolean {
  return INDEX.test(path) && !isNamedByUser(path);
}

export function isRef(path: string): boolean {
  return REF.test(path) && !REFLOG.test(path);
}

/** A branch may have any name, also that of a part of a git directory. */
function isNamedByUser(path: string): boolean {
  return REF.test(path);
}
