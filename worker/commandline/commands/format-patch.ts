import { seriesOf, type FormatPatchOptions, type PatchMail } from '../../commands/format-patch.ts';
import { concatBytes } from '../../primitives/bytes.ts';
import { fatal } from '../../primitives/errors.ts';
import { dirname, resolvePath } from '../../primitives/path.ts';
import { decodeText, encodeText } from '../../primitives/text.ts';
import { makeDirectories } from '../../storage/files.ts';
import type { Cli } from '../cli.ts';
import { exclusive } from '../exclusions.ts';
import type { DiffFormat } from '../output/diff/format.ts';
import { diffOptions } from '../output/diff/options.ts';
import { readDiffOptions } from '../output/diff/read-options.ts';
import { readOperands } from '../output/log/operands.ts';
import { logGrammar } from '../output/log/options.ts';
import { configuredNotes } from '../output/mail/defaults.ts';
import { SeriesWriter } from '../output/mail/series.ts';
import { choice, defineCommand, flag, integer, list, synonym, text, type Line } from '../table.ts';

const hidden = { hidden: true } as const;

export const command = defineCommand({
  summary: 'Write commits as mails, which `git am` turns back into commits.',
  usage: ['[<options>] (<since> | <revision-range>) [[--] <path>...]'],
  options: {
    ...diffOptions,
    // These letters mean something else here than in `git diff`.
    patch: flag('Show patches, as is always the case.', hidden),
    suppress: flag('Not for mails.', { ...hidden, own: true }),
    noStat: flag('Leave out the table of changes.', { short: 'p', noNegation: true }),
    maxCount: integer('<number>', 'Only this many commits, from the newest back.'),
    root: flag('Take one revision for all of its history.'),
    always: flag('Write a mail for a commit that changes nothing, too.'),
    noMerges: flag('Leave out merges, as is always the case.', { noNegation: true }),
    ignoreIfInUpstream: flag('Leave out commits whose change the other side of the range has too.'),
    notes: list('<ref>', "Put each commit's notes below its message.", { bare: '' }),
    stdout: flag('Print the mails, and write no files.'),
    outputDirectory: text('<dir>', 'Write the files here.', { short: 'o' }),
    numberedFiles: flag('Name the files by their numbers alone.'),
    suffix: text('<suffix>', 'End the names in this, and not in .patch.'),
    filenameMaxLength: integer('<n>', 'Cut the names to about this length.'),
    numbered: flag('Put n/m in the subject, even of a single patch.', { short: 'n' }),
    unnumbered: synonym(['--no-numbered'], 'Put no numbers in the subjects.', { short: 'N', own: true }),
    startNumber: integer('<n>', 'Count from this number.'),
    subjectPrefix: text('<prefix>', 'Put this in the brackets, and not PATCH.'),
    rfc: synonym(['--subject-prefix=RFC PATCH'], 'Mark the series as a request for comments.'),
    rerollCount: text('<n>', 'Mark the series as this version.', { short: 'v' }),
    keepSubject: flag('Put nothing before the subjects.', { short: 'k' }),
    coverLetter: flag('Start with a mail that sums the series up.'),
    coverFromDescription: choice(
      ['message', 'subject', 'auto', 'none'],
      "What the branch's description fills in that mail.",
    ),
    signoff: flag('End each message with your name, as `Signed-off-by`.', { short: 's' }),
    signature: text('<text>', 'End each mail with this.', { negated: '' }),
    signatureFile: text('<file>', 'End each mail with this file.'),
    from: text('<ident>', 'Send as this person, by default yourself, and name other authors in the body.', {
      bare: '',
    }),
    to: list('<address>', 'Add a recipient.'),
    cc: list('<address>', 'Add a recipient of a copy.'),
    addHeader: list('<header>', 'Add a header line.'),
    thread: choice(['shallow', 'deep'], 'Make each mail a reply to the first, or to the one before it.', {
      bare: 'shallow',
      negated: 'none',
    }),
    inReplyTo: text('<message-id>', 'Make the series a reply to this mail.'),
    base: text('<commit>', 'Name the commit that the series starts from.', { negated: '' }),
    zeroCommit: flag("Start each mail with zeros, and not with its commit's id."),
    quiet: flag('Do not print the names of the files.', { short: 'q' }),
  },
  needs: 'repository',
  exclusions: [
    exclusive(['--stdout', '--output', '--output-directory']),
    ...['--name-only', '--name-status', '--check', '--suppress', '--line-prefix', '--exit-code'].map((name) =>
      exclusive([name], { error: () => fatal('invalid-argument', `${name} does not make sense`) }),
    ),
  ],
  ...logGrammar,
  async run(line, cli) {
    const { options } = line;
    const { tips, paths } = await readOperands(cli, line, false);
    const { signatureFile } = options;
    const settings: FormatPatchOptions = {
      ...options,
      paths,
      notes: notesOf(line, cli),
      count: options.maxCount,
      keepEmpty: options.always,
      version: options.rerollCount,
      headers: options.addHeader,
      from: options.from === '' ? true : options.from,
      signature:
        options.signature ?? (signatureFile && decodeText(await cli.readArgumentFile(signatureFile))),
    };
    const diff = readDiffOptions(cli, options, { many: true });
    const tables = options.noStat || showsTable(diff.format) ? {} : { stat: true, summary: true };
    const format = { ...diff.format, ...tables, patch: true, binary: options.binary ?? true };
    const series = await seriesOf(cli.repo, tips, settings);
    const mails = await new SeriesWriter(cli, series, settings, { ...diff, format }).mails();

    if (options.stdout) return cli.write(mailbox(mails));
    if (options.output !== undefined) return save(cli, options.output, mailbox(mails));
    const directory = options.outputDirectory ?? cli.config.get('format.outputDirectory') ?? '';
    mails.forEach(({ name, commit, bytes }, at) => {
      const number = commit ? (options.startNumber ?? 1) + at - (mails[0]?.commit ? 0 : 1) : 0;
      const path = directory.replace(/(?<=[^/])$/, '/') + (options.numberedFiles ? number : name);
      save(cli, path, bytes);
      if (!options.quiet) cli.out(path);
    });
  },
});

function showsTable({ list, stat, numstat, shortstat, summary, dirstat }: DiffFormat): boolean {
  return [list, stat, numstat, shortstat, summary, dirstat].some((table) => table !== undefined);
}

/** Each `--notes` adds to `format.notes`, unless `--no-notes` has dropped that. */
function notesOf(
  { words, options }: Pick<Line, 'words'> & { options: { notes: readonly string[] } },
  cli: Cli,
): string[] {
  const isReset = words.some((it) => it.kind === 'option' && it.key === 'notes' && it.form === 'negated');
  return [...(isReset ? [] : configuredNotes(cli.config)), ...options.notes];
}

/** All mails in one text. An empty line stands between two patches. */
function mailbox(mails: readonly PatchMail[]): Uint8Array {
  const written = mails.filter(({ bytes }) => bytes.length > 0);
  return concatBytes(
    written.flatMap(({ bytes }, at) => (written[at - 1]?.commit ? [encodeText('\n'), bytes] : [bytes])),
  );
}

function save({ invocation: { volume, cwd } }: Cli, name: string, bytes: Uint8Array): void {
  const path = resolvePath(cwd, name);
  makeDirectories(volume, dirname(path));
  volume.writeFile(path, bytes.slice());
}
