import { requireRemote, setRemoteUrl } from '../../../commands/remote.ts';
import { editRemoteUrls } from '../../../commands/remote/urls.ts';
import { withoutCredentials } from '../../../remote/address.ts';
import { exclusive, saying } from '../../exclusions.ts';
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
  exclusions: [exclusive(['--add', '--delete'], { error: saying("--add --delete doesn't make sense") })],
  run({ options, operands }, { repo }) {
    const { push } = options;
    const [name, url = '', pattern] = operandsFor(operands, 2, options.add || options.delete ? 2 : 3);
    if (options.add) editRemoteUrls(repo, { name, push, edit: { kind: 'add', url } });
    else if (options.delete) editRemoteUrls(repo, { name, push, edit: { kind: 'delete', pattern: url } });
    else if (pattern === undefined) setRemoteUrl(repo, { name, url, push });
    else editRemoteUrls(repo, { name, push, edit: { kind: 'replace', url, pattern } });
  },
});
