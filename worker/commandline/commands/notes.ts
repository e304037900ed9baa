import { notesRefOf } from '../../commands/log/notes.ts';
import {
  addNote,
  appendNote,
  copyNote,
  deleteNotes,
  editNote,
  listNotes,
  objectOf,
  openNotes,
  pruneNotes,
  type NoteOutcome,
  type WriteNoteOptions,
} from '../../commands/notes.ts';
import { carryNotes } from '../../commands/notes/rewrite.ts';
import { resolveRevision } from '../../history/revisions/revisions.ts';
import { fatal, GitError, refusal, usageError } from '../../primitives/errors.ts';
import { decodeText, splitLines } from '../../primitives/text.ts';
import { stripSpace } from '../../repository/commits/message.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Cli } from '../cli.ts';
import { defineCommand, flag, list, text, type Line } from '../table.ts';
import { merge } from './notes/merge.ts';
import { refOption } from './notes/options.ts';

const force = flag('Replace a note that is there.', { short: 'f' });

const writeOptions = {
  ...refOption,
  message: list('<message>', 'A paragraph of the note.', { short: 'm', noNegation: true }),
  file: list('<file>', 'Take a paragraph from a file, or with `-` from the input.', {
    short: 'F',
    noNegation: true,
  }),
  reeditMessage: list('<object>', 'Take a paragraph from a blob, and edit it.', {
    short: 'c',
    noNegation: true,
  }),
  reuseMessage: list('<object>', 'Take a paragraph from a blob.', { short: 'C', noNegation: true }),
  allowEmpty: flag('Store an empty note, rather than removing it.'),
};

function atMost(count: number, operands: readonly string[]): readonly (string | undefined)[] {
  if (operands.length > count) throw usageError('invalid-argument', 'too many arguments');
  return operands;
}

/** Joins the paragraphs in the order of the line. Only those from blobs keep their white space. */
async function readWrite(
  line: Omit<Line<typeof writeOptions>, 'given'>,
  cli: Cli,
): Promise<WriteNoteOptions> {
  let message: string | undefined;
  for (const word of line.words) {
    if (word.kind !== 'option' || word.value === undefined || word.key === 'ref') continue;
    const before = message ? `${message}\n` : '';
    if (word.key === 'message') message = stripSpace(before + word.value);
    else if (word.key === 'file') message = stripSpace(before + (await fileText(cli, word.value)));
    else message = before + blobText(cli, word.value);
  }
  const [revision] = atMost(1, line.operands);
  const { ref, allowEmpty, reeditMessage } = line.options;
  return { ref, revision, message, allowEmpty, edit: reeditMessage.length > 0, verbatim: true };
}

async function fileText(cli: Cli, name: string): Promise<string> {
  try {
    return decodeText(await cli.readArgumentFile(name));
  } catch (error) {
    if (!(error instanceof GitError) || error.code !== 'not-found') throw error;
    throw fatal('not-found', `could not open or read '${name}': No such file or directory`);
  }
}

function blobText({ repo }: Cli, revision: string): string {
  const blob = objectOf(repo, revision);
  if (repo.objects.typeOf(blob) !== 'blob')
    throw fatal('wrong-object-type', `cannot read note data from non-blob object '${revision}'.`);
  return decodeText(repo.objects.readBlob(blob));
}

function report(cli: Cli, { object, blob, previous }: NoteOutcome, isForced = false): void {
  if (isForced && previous !== undefined) cli.err(`Overwriting existing notes for object ${object}`);
  if (blob === undefined) cli.err(`Removing note for object ${object}`);
}

function requireNote({ repo }: Cli, ref: string | undefined, action: string, revision?: string): Oid {
  const notes = openNotes(repo, ref, action);
  const object = objectOf(repo, revision);
  const blob = notes.get(object);
  if (blob === undefined) throw refusal('not-found', `no note found for object ${object}.`);
  return blob;
}

const listing = defineCommand({
  summary: "List each note's blob and its object, or the blob of one object's note.",
  usage: ['[<object>]'],
  options: refOption,
  completes: ['revision'],
  run({ options, operands }, cli) {
    const [revision] = atMost(1, operands);
    if (revision !== undefined) return cli.out(requireNote(cli, options.ref, 'list', revision));
    for (const { blob, object } of listNotes(cli.repo, options)) cli.out(`${blob} ${object}`);
  },
});

const show = defineCommand({
  summary: 'Print the note on an object, by default HEAD.',
  usage: ['[<object>]'],
  options: refOption,
  completes: ['revision'],
  run({ options, operands }, cli) {
    const [revision] = atMost(1, operands);
    cli.write(cli.repo.objects.readBlob(requireNote(cli, options.ref, 'show', revision)));
  },
});

const add = defineCommand({
  summary: 'Attach a note to an object, by default HEAD.',
  usage: ['[<options>] [<object>]'],
  options: { ...writeOptions, force },
  completes: ['revision'],
  async run(line, cli) {
    const isForced = line.options.force;
    report(cli, await addNote(cli.repo, { ...(await readWrite(line, cli)), force: isForced }), isForced);
  },
});

const append = defineCommand({
  summary: 'Add a paragraph to a note.',
  usage: ['[<options>] [<object>]'],
  options: writeOptions,
  completes: ['revision'],
  run: async (line, cli) => report(cli, await appendNote(cli.repo, await readWrite(line, cli))),
});

const edit = defineCommand({
  summary: 'Change a note in the editor.',
  usage: ['[<options>] [<object>]'],
  options: writeOptions,
  completes: ['revision'],
  async run(line, cli) {
    const options = await readWrite(line, cli);
    if (options.message !== undefined)
      cli.hint('`git notes add -f` is the way to give the text on the line.');
    report(cli, await editNote(cli.repo, options));
  },
});

const copy = defineCommand({
  summary: "Give an object, by default HEAD, another's note.",
  usage: ['[-f] <from> [<to>]', '[-f] --stdin'],
  options: {
    ...refOption,
    force,
    stdin: flag('Read a pair of objects from each line of the input.'),
    forRewrite: text('<command>', 'Read pairs, and copy as `notes.rewriteRef` says for this command.'),
  },
  completes: ['revision'],
  async run({ options, operands }, cli) {
    const { repo } = cli;
    if (!options.stdin && options.forRewrite === undefined) {
      const [from, to] = atMost(2, operands);
      if (from === undefined) throw usageError('invalid-argument', 'too few arguments');
      return report(cli, copyNote(repo, { ...options, from, to }), options.force);
    }
    atMost(0, operands);
    const pairs = splitLines(decodeText(await cli.stdin())).map((line) => {
      const [from, to] = line.trimEnd().split(' ');
      if (to === undefined) throw fatal('invalid-argument', `malformed input line: '${line}'.`);
      return { from: objectOf(repo, from), to: objectOf(repo, to) };
    });
    if (options.forRewrite !== undefined) return carryNotes(repo, options.forRewrite, pairs);

    const notes = openNotes(repo, options.ref, 'copy');
    let exitCode = 0;
    for (const { from, to } of pairs) {
      const blob = notes.get(from);
      if (notes.get(to) !== undefined && !options.force) {
        cli.err(`error: failed to copy notes from '${from}' to '${to}'`);
        exitCode = 1;
      } else if (blob !== undefined) notes.set(to, blob);
    }
    notes.commit("Notes added by 'git notes copy'");
    return exitCode;
  },
});

const remove = defineCommand({
  summary: 'Remove the notes on objects, by default HEAD.',
  usage: ['[<options>] [<object>...]'],
  options: {
    ...refOption,
    ignoreMissing: flag('Do not fail for an object without a note.'),
    stdin: flag('Also read an object from each line of the input.'),
  },
  completes: ['revision'],
  async run({ options, operands }, cli) {
    const { repo } = cli;
    const piped = options.stdin ? splitLines(decodeText(await cli.stdin())).map((it) => it.trimEnd()) : [];
    const revisions = operands.length > 0 || options.stdin ? [...operands, ...piped] : ['HEAD'];
    // Git speaks of every object before it fails. This tree is only for that, and is not committed.
    const trial = openNotes(repo, options.ref, 'remove');
    let fails = false;
    for (const revision of revisions) {
      const object = resolveRevision(repo, revision);
      if (object === undefined) {
        cli.err(`error: Failed to resolve '${revision}' as a valid ref.`);
        fails = true;
      } else if (trial.get(object) === undefined) {
        cli.err(`Object ${revision} has no note`);
        fails ||= !options.ignoreMissing;
      } else {
        cli.err(`Removing note for object ${revision}`);
        trial.set(object, undefined);
      }
    }
    if (fails) return 1;
    deleteNotes(repo, { ...options, revisions });
    return 0;
  },
});

const prune = defineCommand({
  summary: 'Remove the notes on objects that the repository lacks.',
  usage: ['[-n] [-v]'],
  options: {
    ...refOption,
    dryRun: flag('List the objects, and remove nothing.', { short: 'n' }),
    verbose: flag('List the objects.', { short: 'v' }),
  },
  run({ options, operands }, cli) {
    atMost(0, operands);
    const stale = pruneNotes(cli.repo, options, options.dryRun);
    if (options.dryRun || options.verbose) for (const { object } of stale.reverse()) cli.out(object);
  },
});

const getRef = defineCommand({
  summary: 'Print the name of the notes ref.',
  usage: [''],
  options: refOption,
  run({ options, operands }, cli) {
    atMost(0, operands);
    cli.out(notesRefOf(cli.repo, options.ref));
  },
});

export const command = defineCommand({
  summary: 'Attach text to commits and other objects, without changing them.',
  usage: [
    '[--ref <notes-ref>] [list [<object>]]',
    '[--ref <notes-ref>] (add | append | edit | show) [<options>] [<object>]',
    '[--ref <notes-ref>] copy [-f] <from> [<to>]',
    '[--ref <notes-ref>] merge ([-s <strategy>] <notes-ref> | --commit | --abort)',
    '[--ref <notes-ref>] remove [<object>...]',
    '[--ref <notes-ref>] (prune | get-ref)',
  ],
  options: refOption,
  optionsFirst: true,
  subcommands: { list: listing, add, copy, append, edit, show, merge, remove, prune, 'get-ref': getRef },
  run(line, cli) {
    const [word] = line.operands;
    if (word !== undefined) throw usageError('unknown-command', `unknown subcommand: \`${word}'`);
    return listing.run(line, cli);
  },
});
