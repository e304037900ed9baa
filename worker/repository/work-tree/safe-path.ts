import type { Config } from '../config/config.ts';
import { Mode } from '../objects/tree.ts';

/** The file systems whose other spellings of `.git` are refused too. */
export interface Protection {
  readonly ntfs: boolean;
  readonly hfs: boolean;
}

/** Nearly every path: no name starts with a dot, and none has a character that a disguise needs. */
const PLAIN = /^[\w@+-][\w@+. -]*(?:\/[\w@+-][\w@+. -]*)*$/;
const ESCAPES = /(^|\/)(\.{0,2}|\.git)(\/|$)|\0/i;
const NTFS_DOT_GIT = /(^|[/\\])(\.git|git~1)[. ]*([/\\:]|$)/i;
const GITMODULES = /(^|\/)\.gitmodules(\/|$)/i;
const NTFS_GITMODULES = /(^|[/\\])(\.gitmodules|gitmod~[1-4]|gi7eba~[1-9])[. ]*(:|$)/i;
/** Characters that HFS+ leaves out when it compares names. */
const HFS_IGNORED = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g;

/** Both are on unless set: a work tree may be exported to any file system. */
export function protectionOf(config: Config): Protection {
  return { ntfs: config.bool('core.protectNTFS') ?? true, hfs: config.bool('core.protectHFS') ?? true };
}

/** Whether a path may be tracked: it stays inside the work tree and outside `.git`, in any disguise. */
export function isSafePath(path: string, mode: Mode, { ntfs, hfs }: Protection): boolean {
  if (PLAIN.test(path)) return true;
  if (ESCAPES.test(path) || (ntfs && NTFS_DOT_GIT.test(path))) return false;
  const folded = hfs ? path.replace(HFS_IGNORED, '') : path;
  if (folded !== path && /(^|\/)\.git(\/|$)/i.test(folded)) return false;
  // Git reads .gitmodules from the work tree, so as a symlink it could expose any file.
  return mode !== Mode.symlink || !(GITMODULES.test(folded) || (ntfs && NTFS_GITMODULES.test(path)));
}
