import type { WarningLevel } from '../../repository/invocation.ts';
import type { Remark } from '../../repository/remarks.ts';

/** What the terminal prints, and what `onWarning` hears. */
export interface Wording {
  readonly message: string;
  readonly level: WarningLevel;
}

/** Git pads a remote's line with this, to wipe out a progress meter. */
const PADDING = ' '.repeat(8);

const AUTOSTASH_REASONS = {
  conflicted: 'Applying autostash resulted in conflicts.',
  abandoned: 'Autostash exists; creating a new stash entry.',
};

const note = (message: string): Wording => ({ message, level: 'note' });
const hint = (message: string): Wording => ({ message, level: 'hint' });

/** The words for what a command gave to `Invocation.warn`. */
export function wordingOf(what: string | Remark, level: WarningLevel = 'warning'): Wording[] {
  if (typeof what === 'string') return [{ message: what, level }];
  switch (what.kind) {
    case 'advice':
      return [hint(what.hint)];
    case 'ambiguous-id':
      return [
        { message: `short object ID ${what.id} is ambiguous`, level: 'error' },
        hint('The candidates are:'),
        ...what.candidates.map((candidate) => hint(`  ${candidate}`)),
      ];
    case 'attribute-macro-misplaced':
      return [note(`${what.text} not allowed: ${what.place}`)];
    case 'attribute-name-invalid':
      return [note(`${what.name} is not a valid attribute name: ${what.place}`)];
    case 'autostash-applied':
      return [note('Applied autostash.')];
    case 'autostash-kept':
      return [
        note(`${AUTOSTASH_REASONS[what.reason]}\nYour changes are safe in the stash.`),
        hint('Bring them back with `git stash pop`, or give them up with `git stash drop`.'),
      ];
    case 'commit-already-upstream':
      return [note(`dropping ${what.commit} ${what.subject} -- patch contents already upstream`)];
    case 'commits-skipped':
      return [
        hint('The upstream has the same changes. To pick them all the same, use --reapply-cherry-picks.'),
      ];
    case 'git-directory-absorbed':
      return [note(`Migrating git directory of '${what.path}' from\n'${what.from}' to\n'${what.to}'`)];
    case 'index-not-unstashed':
      return [note('Index was not unstashed.')];
    case 'merge-warning':
      return [note(what.text)];
    case 'message-not-utf8':
      return [
        note('Warning: commit message did not conform to UTF-8.'),
        hint('Amend the commit with a mended message, or name its encoding in `i18n.commitEncoding`.'),
      ];
    case 'nested-tag':
      return [
        hint(
          `This tags a tag. To tag what that one points at, run \`git tag -f ${what.name} ${what.target}^{}\`.`,
        ),
      ];
    case 'path-ignored':
      return [note(`Ignoring path ${what.path}`)];
    case 'program-output':
      return what.text.split('\n').map((line) => note(line));
    case 'ref-named-like-id':
      return [hint('A ref has the same name as this id, and is ignored. It was probably made by mistake.')];
    case 'refusal-survived':
      return what.hint === undefined ? [note(what.message)] : [note(what.message), hint(what.hint)];
    case 'remote-line':
      return [note(what.text === '' ? 'remote: ' : `remote: ${what.text}${PADDING}`)];
    case 'sparse-rules-unapplied':
      return [note('After fixing the above paths, you may want to run `git sparse-checkout reapply`.')];
  }
}
