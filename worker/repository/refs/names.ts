export const HEADS = 'refs/heads/';
export const TAGS = 'refs/tags/';
export const REMOTES = 'refs/remotes/';

const FORBIDDEN = new RegExp(
  [
    /[\0-\x20\x7f~^:?[\\]/, // A control character, a space, or a character of revisions and globs.
    /\.\.|@\{/, // What would read as a range or a reflog entry.
    /(^|\/)[./]/, // A part that is empty, or starts with a dot.
    /\.lock(\/|$)/, // A part that is named like a lock file.
    /[./]$/, // A dot or a slash at the end.
    /^@?$/, // No name at all, or just `@`.
  ]
    .map(({ source }) => source)
    .join('|'),
);

/** The rules of `git check-ref-format --allow-onelevel`. A pattern may hold one `*`. */
export function isValidRefName(name: string, options: { pattern?: boolean } = {}): boolean {
  return !FORBIDDEN.test(name) && name.split('*').length <= (options.pattern ? 2 : 1);
}

/** Whether a branch may be created under this short name. */
export function isValidBranchName(name: string): boolean {
  return name !== 'HEAD' && !name.startsWith('-') && isValidRefName(HEADS + name);
}

/** `main` for `refs/heads/main`, and undefined for a ref that is not a branch. */
export function branchNameOf(ref: string | undefined): string | undefined {
  return ref?.startsWith(HEADS) ? ref.slice(HEADS.length) : undefined;
}

/** A ref without `refs/heads/`, `refs/tags/` or `refs/remotes/`, ambiguous or not. */
export function plainRefName(ref: string): string {
  return ref.replace(/^refs\/(heads|tags|remotes)\//, '');
}

/** Whether each worktree has its own ref of this name. */
export function isPerWorktree(ref: string): boolean {
  return /^([A-Z_-]+$|refs\/(bisect|worktree|rewritten)\/)/.test(ref);
}
