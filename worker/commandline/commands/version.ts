import { version } from '../../../package.json';
import { defineCommand } from '../table.ts';

export const command = defineCommand({
  summary: "Show the version of git that is matched, and Switchyard's own.",
  usage: [''],
  options: {},
  run(_line, cli) {
    cli.out(`git version 2.39.5 (Switchyard ${version})`);
  },
});
