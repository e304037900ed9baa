import { deflateSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { sandboxSetup } from '../session/sandbox.ts';
import { openScratchStore } from '../session/setup.ts';
import { capture } from './capture.ts';
import { start } from './scenario.ts';
import { fragmentOf, scenarioIn } from './share-link.ts';

const [source, copy] = await Promise.all([openScratchStore(undefined), openScratchStore(undefined)]);
afterAll(() => Promise.all([source.close(), copy.close()]));

const linkTo = (json: string) => `#share=${deflateSync(json).toString('base64url')}`;

test('a link carries a repository in mid-conflict with its origin, and no password', async () => {
  const setup = [
    ...sandboxSetup('project'),
    'git remote add far https://me:secret@example.com/far.git',
    "git config http.extraHeader 'Authorization: secret'",
    'echo Café > é.txt',
    'git merge night-train || true',
  ];
  const { session } = await start(source, { setup }, true);
  const scenario = await scenarioIn(await fragmentOf({ capture: await capture(source, '/project') }));
  const opened = await start(copy, scenario, true);

  const look = 'git status && git reflog && git diff && git ls-remote && cat é.txt';
  expect(await opened.session.enter(look)).toEqual({ ...(await session.enter(look)), exitCode: 0 });
  expect(JSON.stringify(scenario)).not.toContain('secret');
  session.close();
  opened.session.close();
});

test('links that were handed out keep their meaning', async () => {
  const expected = { setup: ['git init', 'touch a'] };
  expect(await scenarioIn('https://example.com/#setup=git%20init%0D%0Atouch%20a')).toEqual(expected);
  expect(await scenarioIn(linkTo('{"setup":["git init","touch a"]}'))).toEqual(expected);
});

test.each([
  ['cut short', linkTo('{"setup":["git init"]}').slice(0, -6), 'damaged'],
  ['not base64', '#share=%%%', 'damaged'],
  ['badly escaped', '#setup=%E0%A4', 'damaged'],
  ['too large', linkTo(' '.repeat(5_000_000)), 'holds too much'],
  ['of nothing', linkTo('null'), 'holds no lesson'],
  ['with a bad capture', linkTo('{"capture":{"directory":"/","entries":[["/a"]]}}'), 'holds no lesson'],
  ['with a bad lesson', linkTo('{"lesson":{"id":"x"}}'), 'title: is missing'],
])('a link that is %s is refused', (_, link, reason) => expect(scenarioIn(link)).rejects.toThrow(reason));
