import { abortAm, am, continueAm, currentPatch, quitAm, skipAm } from '../../commands/am.ts';
import { resolvePath } from '../../primitives/path.ts';
import { isDirectory } from '../../storage/files.ts';
import type { Cli } from '../cli.ts';
import { oneAction } from '../exclusions.ts';
import { fittingOptions, readFitting } from '../options/patch-fitting.ts';
import { signingChoice, signingOption } from '../options/signing.ts';
import { AmReport } from '../output/am.ts';
import { choice, defineCommand, flag, synonym } from '../table.ts';

export const command = defineCommand({
  summary: 'Make commits of the patches in some mails.',
  usage: [
    '[<options>] [(<mbox> | <Maildir>)...]',
    '(--continue | --skip | --abort | --quit | --show-current-patch)',
  ],
  options: {
    threeWay: flag('Merge a patch that does not fit, with the blobs that it names.', {
      short: '3',
      long: '3way',
    }),
    signoff: flag('End each message with your name, as `Signed-off-by`.', { short: 's' }),
    keepSubject: choice(['all', 'non-patch', 'none'], 'What stays of the brackets before a subject.', {
      own: true,
    }),
    keep: synonym(['--keep-subject=all'], 'Keep each subject as it is.', { short: 'k' }),
    keepNonPatch: synonym(['--keep-subject=non-patch'], 'Keep the brackets that do not say PATCH.'),
    keepCr: flag('Keep the CR of each CRLF, for patches to files that have them.'),
    scissors: flag('Drop all above a line such as `-- >8 --`.', { short: 'c' }),
    messageId: flag("End each message with its mail's Message-Id.", { short: 'm' }),
    quotedCr: choice(
      ['nowarn', 'warn', 'strip'],
      'What to do about a CRLF inside base64 or quoted-printable.',
    ),
    patchFormat: choice(['mbox', 'mboxrd'], 'How the mails are kept.'),
    empty: choice(['stop', 'drop', 'keep'], 'What becomes of a mail with no patch.'),
    utf8: flag('Convert messages to UTF-8, as is always the case.', {
      short: 'u',
      hidden: true,
      noNegation: true,
    }),
    ...fittingOptions,
    committerDateIsAuthorDate: flag("Give each commit its author's date."),
    ignoreDate: flag('Date the commits now, and not as their mails are.'),
    gpgSign: signingOption,
    quiet: flag('Print only what goes wrong.', { short: 'q' }),
    continue: flag('Commit what is staged for the mail that has stopped, and go on.'),
    resolved: synonym(['--continue'], 'The same as --continue.', { short: 'r' }),
    allowEmpty: flag('Make an empty commit of the mail that has stopped for want of a patch, and go on.'),
    skip: flag('Leave out the mail that has stopped, and go on.'),
    abort: flag('Go back to before the first mail.'),
    quit: flag('Forget the series, and leave HEAD, the index and the files as they are.'),
    showCurrentPatch: choice(['raw', 'diff'], 'Print the mail that has stopped, or its patch.', {
      bare: 'raw',
    }),
  },
  needs: 'work-tree',
  exclusions: [
    oneAction(['--continue', '--allow-empty', '--skip', '--abort', '--quit', '--show-current-patch']),
  ],
  completes: ['path'],
  async run(line, cli) {
    const { options, operands } = line;
    const { repo } = cli;
    if (options.abort) return abortAm(repo);
    if (options.quit) return quitAm(repo);
    if (options.showCurrentPatch)
      return cli.write(currentPatch(repo)[options.showCurrentPatch === 'raw' ? 'mail' : 'patch']);

    const report = new AmReport(cli, options.quiet);
    const settings = {
      ...options,
      whitespace: undefined,
      ...readFitting(line),
      sign: signingChoice(options.gpgSign),
    };
    if (options.continue || options.allowEmpty)
      return report.conclude(await continueAm(repo, settings, report.tell));
    if (options.skip) return report.conclude(await skipAm(repo, settings, report.tell));

    const names = operands.length > 0 ? operands : ['-'];
    const mails: Uint8Array[] = [];
    for (const name of names.flatMap((it) => filesIn(cli, it))) mails.push(await cli.readArgumentFile(name));
    // Whatever comes on stdin is taken for a mailbox.
    const format = options.patchFormat ?? (names[0] === '-' ? 'mbox' : undefined);
    return report.conclude(await am(repo, { ...settings, mails, format }, report.tell, options.quiet));
  },
});

/** The mails of a Maildir in order, or else the one file. */
function filesIn({ invocation: { volume, cwd } }: Cli, name: string): string[] {
  if (name === '-' || !isDirectory(volume, resolvePath(cwd, name))) return [name];
  const byNumber = new Intl.Collator('en', { numeric: true });
  return ['cur', 'new'].flatMap((folder) => {
    const entries = [...(volume.list(resolvePath(cwd, `${name}/${folder}`)) ?? [])].map(([file]) => file);
    const files = entries.filter((file) => !file.startsWith('.')).sort((a, b) => byNumber.compare(a, b));
    return files.map((file) => `${name}/${folder}/${file}`);
  });
}
