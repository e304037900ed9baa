import { countObjects } from '../../commands/count-objects.ts';
import { wrongOperands } from '../misuse.ts';
import { defineCommand, flag } from '../table.ts';

const KIB = 1024;

export const command = defineCommand({
  summary: 'Count the objects, and add up their sizes.',
  usage: ['[-v] [-H]'],
  options: {
    verbose: flag('Report on packs and stray files too.', { short: 'v' }),
    humanReadable: flag('Give each size a fitting unit.', { short: 'H' }),
  },
  needs: 'repository',
  run({ options, operands }, cli) {
    if (operands.length > 0) throw wrongOperands();
    const counts = countObjects(cli.repo);
    const size = (bytes: number): string =>
      options.humanReadable ? withUnit(bytes) : String(Math.floor(bytes / KIB));
    if (!options.verbose)
      return cli.out(
        `${counts.loose} objects, ${size(counts.looseSize)}${options.humanReadable ? '' : ' kilobytes'}`,
      );
    for (const path of counts.garbage) cli.err(`warning: garbage found: ${cli.repo.displayPath(path)}`);
    cli.out(`count: ${counts.loose}`);
    cli.out(`size: ${size(counts.looseSize)}`);
    cli.out(`in-pack: ${counts.packed}`);
    cli.out(`packs: ${counts.packs}`);
    cli.out(`size-pack: ${size(counts.packSize)}`);
    cli.out(`prune-packable: ${counts.prunable}`);
    cli.out(`garbage: ${counts.garbage.length}`);
    cli.out(`size-garbage: ${size(counts.garbageSize)}`);
    for (const path of counts.alternates) cli.out(`alternate: ${cli.quote(path)}`);
  },
});

function withUnit(bytes: number): string {
  if (bytes > KIB ** 3) return `${(bytes / KIB ** 3).toFixed(2)} GiB`;
  if (bytes > KIB ** 2) return `${(bytes / KIB ** 2).toFixed(2)} MiB`;
  if (bytes > KIB) return `${(bytes / KIB).toFixed(2)} KiB`;
  return bytes === 1 ? '1 byte' : `${bytes} bytes`;
}
