import { printVerifications, requireNames, verifyOptions } from '../output/verification.ts';
import { defineCommand, text } from '../table.ts';

export const command = defineCommand({
  summary: 'Check the signatures of tags.',
  usage: ['[-v] [--raw] [--format=<format>] <tag>...'],
  options: {
    ...verifyOptions,
    format: text('<format>', 'Print each valid tag as `for-each-ref` would, and no report.'),
  },
  needs: 'repository',
  completes: ['tag'],
  run: ({ options, operands }, cli) => printVerifications(cli, 'tag', requireNames(operands), options),
});
