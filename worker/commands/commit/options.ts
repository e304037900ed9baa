import type { Cleanup } from '../../repository/commits/message.ts';

export interface CommitOptions {
  /** Without one, it comes from the options below, a merge or pick in progress, or the editor. */
  readonly message?: string;
  /** Whether the message goes through the editor. By default only if none is given. */
  readonly edit?: boolean;
  /** Whether all changes to tracked files are staged first. */
  readonly all?: boolean;
  /** Pathspecs of tracked files. They are committed as the work tree has them, and nothing else that is staged. */
  readonly paths?: readonly string[];
  /** Whether what is staged already is committed along with `paths`. By default only if that is left out. */
  readonly includeStaged?: boolean;
  /** Whether the commit replaces the last one. It keeps that one's author, and by default its message. */
  readonly amend?: boolean;
  /** A commit whose message and author are taken. */
  readonly reuse?: string;
  /** Marks the commit for `rebase --autosquash`: what it is to do to which commit. */
  readonly autosquash?: { readonly action: 'fixup' | 'squash' | 'amend' | 'reword'; readonly commit: string };
  /** A name and address, or a text to find an earlier author by. By default whoever is configured. */
  readonly author?: { readonly name: string; readonly email: string } | string;
  /** The author date, in any form that git reads. */
  readonly date?: string;
  /** Whether the author and date of an amended, reused or picked commit are dropped. */
  readonly resetAuthor?: boolean;
  /** Whether a `Signed-off-by` trailer is added. */
  readonly signoff?: boolean;
  /** Trailers to add, each as `token: value`. */
  readonly trailers?: readonly string[];
  /** How the message is tidied. By default `commit.cleanup`, or else `strip` if it is edited and `whitespace` if not. */
  readonly cleanup?: Cleanup | 'default';
  /** A file whose text starts the message off. By default `commit.template`. */
  readonly template?: string;
  /** Whether a commit may change nothing. */
  readonly allowEmpty?: boolean;
  /** Whether the message may be empty. */
  readonly allowEmptyMessage?: boolean;
  /** Whether the `pre-commit` and `commit-msg` hooks run, where hooks can. They do by default. */
  readonly verify?: boolean;
  /** Whether it is signed, or with which key. By default `commit.gpgSign`. A store signs with `programs.sign`. */
  readonly sign?: boolean | string;
}
