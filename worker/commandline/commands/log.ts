import { logExclusions } from '../options/history-exclusions.ts';
import { printLog } from '../output/log.ts';
import { logGrammar, logOptions } from '../output/log/options.ts';
import { defineCommand } from '../table.ts';

export const command = defineCommand({
  summary: 'List commits, the newest first.',
  usage: ['[<options>] [<revision-range>] [[--] <path>...]'],
  options: logOptions,
  needs: 'repository',
  exclusions: logExclusions,
  ...logGrammar,
  run: (line, cli) => printLog(cli, line),
});
