import { DEFAULT_NOTES, defaultNotesRef, NOTES, notesRefOf } from '../../../commands/log/notes.ts';
import { wildmatch } from '../../../primitives/patterns/wildmatch.ts';
import { splitLines } from '../../../primitives/text.ts';
import type { Repository } from '../../../repository/repository.ts';

const WILDCARD = /[*?[]/;

/** The refs for the values of `--notes`, which may be globs. An empty value stands for the usual refs, which come first. */
export function notesRefsFor(repo: Repository, names: readonly string[]): string[] {
  const { invocation, config, refs } = repo;
  const expand = (glob: string): string[] => {
    if (WILDCARD.test(glob)) return refs.names(NOTES).filter((name) => wildmatch(glob, name));
    if (!refs.exists(glob)) invocation.warn(`notes ref ${glob} is invalid`);
    return [glob];
  };
  const displayed = invocation.env.GIT_NOTES_DISPLAY_REF?.split(':') ?? config.getAll('notes.displayRef');
  const usual = names.includes('')
    ? [defaultNotesRef(repo), ...displayed.filter(Boolean).flatMap(expand)]
    : [];
  const named = names.filter(Boolean).flatMap((name) => expand(notesRefOf(repo, name)));
  return [...new Set([...usual, ...named])];
}

/** Notes as they stand below a message, each after an empty line. */
export function notesText(notes: readonly { ref: string; text: string }[]): string {
  const paragraphs = notes.map(({ ref, text }) => {
    const title = ref === DEFAULT_NOTES ? 'Notes' : `Notes (${ref.replace(/^refs\/(notes\/)?/, '')})`;
    const lines = splitLines(text).map((line) => `    ${line}\n`);
    return `\n${title}:\n${lines.join('')}`;
  });
  return paragraphs.join('');
}
