import { requireRemote, setRemoteUrl, urlKey } from '../../../commands/remote.ts';
import { fatal } from '../../../primitives/errors.ts';
import { storableUrl, withoutCredentials } from '../../../remote/address.ts';
import { posixRegex } from '../../../primitives/patterns/posix-regex.ts';
import { operandsFor } from '../../options/operand-count.ts';
import { defineCommand, flag } from '../../table.ts';

export const getUrl = defineCommand({
  summary: "Print a remote's URL.",
  usage: ['[--push] [--all] <name>'],
  options: {
    push: flag('Print the URL that is pushed to.'),
    all: flag('Print all of them, not just the first.'),
  },
  completes: ['remote'],
  run({ options, operands }, cli) {
    const [name] = operandsFor(operands, 1);
    const urls = requireRemote(cli.repo, name)[options.push ? 'pushUrls' : 'urls'];
    for (const url of options.all ? urls : urls.slice(0, 1)) cli.out(withoutCredentials(url));
  },
});

export const setUrl = defineCommand({
  summary: "Change a remote's URLs.",
  usage: [
    '[--push] <name> <new-url> [<old-url-pattern>]',
    '--add [--push] <name> <new-url>',
    '--delete [--push] <name> <pattern>',
  ],
  options: {
    push: flag('Change the URLs that are pushed to.'),
    add: flag('Keep the URLs that it has.'),
    delete: flag('Remove the URLs that match a regular expression.'),
  },
  completes: ['remote'],
  run({ options, operands }, { repo }) {
    if (options.add && options.delete) throw fatal('invalid-argument', "--add --delete doesn't make sense");
    const [name, url = '', old] = operandsFor(operands, 2, options.add || options.delete ? 2 : 3);
    const pattern = options.delete ? url : old;
    if (!options.add && pattern === undefined) return setRemoteUrl(repo, { name, url, push: options.push });

    requireRemote(repo, name);
    const key = urlKey(name, options.push);
    const regex = pattern === undefined ? undefined : posixRegex(pattern);
    const matches = (value: string | null): boolean => regex?.test(value ?? '') ?? false;
    const urls = repo.config.getAll(key);
    if (pattern !== undefined && !options.delete && !urls.some(matches)) {
      throw fatal('not-found', `No such URL found: ${withoutCredentials(pattern)}`);
    }
    if (options.delete && !options.push && urls.every(matches)) {
      throw fatal('invalid-argument', 'Will not delete all non-push URLs');
    }
    repo.editConfig((file) => {
      if (!options.delete) file.set(key, storableUrl(repo.invocation, url), matches);
      else if (!file.unset(key, matches)) throw fatal('not-found', `could not unset '${key}'`);
    });
  },
});
