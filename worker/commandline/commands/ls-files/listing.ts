import type { FileState, SelectedFile } from '../../../commands/ls-files/selection.ts';
import type { Index } from '../../../repository/index/index.ts';
import { formatMode } from '../../../repository/objects/tree.ts';
import type { Cli } from '../../cli.ts';
import type { Values } from '../../table.ts';
import { EntryFields } from './fields.ts';
import type { lsFilesOptions } from './options.ts';

type Options = Values<typeof lsFilesOptions>;

const TAGS: Readonly<Record<FileState, string>> = {
  untracked: '?',
  killed: 'K',
  cached: 'H',
  skipped: 'S',
  unmerged: 'M',
  deleted: 'R',
  modified: 'C',
  resolved: 'U',
};

/** The output of `ls-files`. */
export function listingText(
  cli: Cli,
  index: Index,
  options: Options,
  files: readonly SelectedFile[],
): string {
  const fields = new EntryFields(cli, index, options);
  const namesOnce = options.deduplicate && !showsTags(options) && !options.stage && !options.unmerged;
  const isRepeated = ({ path, entry, state }: SelectedFile, at: number): boolean => {
    const previous = files[at - 1];
    return (
      entry !== undefined && state !== 'resolved' && previous?.entry !== undefined && previous.path === path
    );
  };
  const shown = namesOnce ? files.filter((file, at) => !isRepeated(file, at)) : files;
  const end = options.null ? '\0' : '\n';
  const texts = shown.map((file) => {
    const debugLines = options.debug && file.entry ? fields.debug(file.entry) : '';
    return fileText(fields, options, file) + end + debugLines;
  });
  return texts.join('');
}

function showsTags({ tags, assumedTags, monitorTags }: Options): boolean {
  return Boolean(tags || assumedTags || monitorTags);
}

function fileText(fields: EntryFields, options: Options, { path, state, entry }: SelectedFile): string {
  if (entry && options.format !== undefined) return fields.expand(options.format, entry);
  const tag = options.assumedTags && entry?.assumeUnchanged ? TAGS[state].toLowerCase() : TAGS[state];
  const showsStage = entry && (options.stage || options.unmerged || state === 'resolved');
  return [
    showsTags(options) ? `${tag} ` : '',
    showsStage ? `${formatMode(entry.mode)} ${fields.id(entry)} ${entry.stage}\t` : '',
    options.eol ? fields.lineEndings(path, entry) : '',
    fields.path(path),
  ].join('');
}
