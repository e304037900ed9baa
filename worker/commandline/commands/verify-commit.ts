import { printVerifications, requireNames, verifyOptions } from '../output/verification.ts';
import { defineCommand } from '../table.ts';

export const command = defineCommand({
  summary: 'Check the signatures of commits.',
  usage: ['[-v] [--raw] <commit>...'],
  options: verifyOptions,
  needs: 'repository',
  completes: ['revision'],
  run: ({ options, operands }, cli) => printVerifications(cli, 'commit', requireNames(operands), options),
});
