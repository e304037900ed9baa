import { checkBranchName } from '../../checkout/new-branch.ts';
import { fatal } from '../../primitives/errors.ts';
import { isValidBranchName, isValidRefName } from '../../repository/refs/names.ts';
import { wrongOperands } from '../misuse.ts';
import { defineCommand, flag, synonym, text } from '../table.ts';

export const command = defineCommand({
  summary: 'Say, by the exit code, whether a name is fit for a ref.',
  usage: ['[<options>] <ref>', '--branch <name>'],
  options: {
    normalize: flag('Drop needless slashes first, and print the name.'),
    print: synonym(['--normalize'], 'An older name for `--normalize`.', { hidden: true }),
    allowOnelevel: flag('Allow a name with no slash.'),
    refspecPattern: flag('Allow one `*`.'),
    branch: text('<name>', 'Check a name for a branch, and print it with `@{-1}` and the like spelled out.'),
  },
  noAbbreviations: true,
  run({ options, operands }, cli) {
    const { branch, normalize } = options;
    const [word = ''] = operands;
    if (operands.length !== (branch === undefined ? 1 : 0)) throw wrongOperands();
    if (branch !== undefined) {
      if (cli.repoIfAny) return cli.out(checkBranchName(cli.repo, branch, true));
      if (isValidBranchName(branch)) return cli.out(branch);
      throw fatal('invalid-name', `'${branch}' is not a valid branch name`);
    }
    const name = normalize ? word.replace(/\/+/g, '/').replace(/^\//, '') : word;
    if (
      !isValidRefName(name, { pattern: options.refspecPattern }) ||
      !(options.allowOnelevel || name.includes('/'))
    )
      return 1;
    if (normalize) cli.out(name);
    return 0;
  },
});
