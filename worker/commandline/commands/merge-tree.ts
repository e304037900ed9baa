import { mergeTree, type MergeTreeConflict } from '../../commands/merge-tree.ts';
import { fatal } from '../../primitives/errors.ts';
import { formatMode } from '../../repository/objects/tree.ts';
import { wrongOperands } from '../misuse.ts';
import { defineCommand, flag } from '../table.ts';

export const command = defineCommand({
  summary: 'Merge two commits without touching the index or the work tree.',
  usage: ['[--write-tree] [<options>] <branch1> <branch2>'],
  options: {
    writeTree: flag('Make a real merge, as is always the case.', { noNegation: true }),
    messages: flag('Print what the merge has to say. By default only a merge with conflicts does.'),
    nameOnly: flag('List the paths with conflicts, without their versions.', { noNegation: true }),
    null: flag('End each record with NUL. It needs `--no-messages`.', { short: 'z', own: true }),
    allowUnrelatedHistories: flag('Merge although there is no common ancestor.', { noNegation: true }),
  },
  needs: 'repository',
  completes: ['revision'],
  async run({ options, operands }, cli) {
    const [ours, theirs] = operands;
    if (operands.length === 3 && !options.writeTree)
      throw fatal('unsupported', 'the trivial merge of three trees is not supported', {
        hint: 'Name just the two commits: `git merge-tree <branch1> <branch2>`.',
      });
    if (theirs === undefined || operands.length > 2) throw wrongOperands();
    if (options.null && options.messages !== false)
      throw fatal('unsupported', "'-z' is supported only with '--no-messages'");

    const { allowUnrelatedHistories } = options;
    const merged = await mergeTree(cli.repo, { ours, theirs, allowUnrelatedHistories });
    const end = options.null ? '\0' : '\n';
    cli.write(merged.tree + end);
    for (const conflict of merged.conflicts) {
      const path = cli.relative(conflict.path);
      const name = options.null ? path : cli.quote(path);
      for (const start of options.nameOnly ? [''] : stagesOf(conflict)) cli.write(start + name + end);
    }
    if (options.messages ?? !merged.clean) {
      cli.out('');
      for (const { text } of merged.messages) cli.out(text);
    }
    return merged.clean ? 0 : 1;
  },
});

function stagesOf({ base, ours, theirs }: MergeTreeConflict): string[] {
  return [base, ours, theirs].flatMap((version, at) =>
    version ? `${formatMode(version.mode)} ${version.oid} ${at + 1}\t` : [],
  );
}
