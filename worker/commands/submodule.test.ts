import { describe, expect, test } from 'vitest';
import { served } from '../../e2e/served.ts';
import { situation } from '../../e2e/oracle/oracle.ts';

/** `../outer` has `lib` as a submodule, which has `deep`. Their URLs are relative. */
const projects = situation(`
  for name in deep lib outer; do git init -q ../$name; (cd ../$name; commit $name); done
  git -C ../lib submodule -q add ../deep 2>/dev/null; (cd ../lib; save nest; git branch side)
  git -C ../outer submodule -q add ../lib vendor/lib 2>/dev/null; (cd ../outer; save nest)
`);
const fresh = projects.and('git remote add origin "${PWD%/*}/outer"; git fetch -q; git switch -q main');
const full = fresh.and('git submodule -q update --init --recursive');

describe('submodule', () => {
  projects.each([
    'clone --recurse-submodules ../outer copy',
    'clone -q --recursive=other ../outer copy',
    'clone -n --recursive ../outer copy',
  ]);
  fresh.each([
    'submodule',
    'submodule init',
    'submodule update',
    'submodule update vendor',
    'submodule update --init',
    'submodule update none',
    ['submodule -q update --init --recursive', 'submodule status --recursive'],
    'submodule add ../deep',
    'submodule add -b side --name n ../lib a/b',
    'submodule add ../deep vendor/lib',
    'submodule add deep',
    'submodule add --name ../x ../deep',
    ['$ git clone -q ../deep here', 'submodule add ../deep here', 'submodule absorbgitdirs'],
    ['$ put here/x', 'submodule add ../deep here'],
    ['$ put .gitignore deep', 'submodule add ../deep'],
    ['$ git config submodule.vendor/lib.update none', 'submodule update --init'],
    ['$ git config -f .gitmodules submodule.vendor/lib.update "!touch x"', 'submodule init'],
    ['$ git rm -q .gitmodules; git commit -qm gone', 'submodule init', 'submodule status'],
  ]);
  fresh.each(['submodule update --init lib'], { cwd: 'vendor' });
  full.each([
    'submodule update',
    'submodule deinit',
    ['submodule deinit vendor/lib', 'submodule update --init'],
    ['$ put vendor/lib/lib.txt edited', 'submodule update -f'],
    ['$ put vendor/lib/new', 'submodule deinit -f --all'],
    ['$ cd vendor/lib; commit own', 'submodule status', 'submodule status --cached', 'submodule update'],
    ['$ cd ../lib; commit later', 'submodule update --remote'],
    [
      '$ (cd ../lib; commit later); git update-index --cacheinfo 160000,$(git -C ../lib rev-parse HEAD),vendor/lib',
      'submodule update',
    ],
    [
      '$ (cd ../lib; git switch -qd; commit loose); git update-index --cacheinfo 160000,$(git -C ../lib rev-parse HEAD),vendor/lib',
      'submodule update',
    ],
    [
      'submodule set-url vendor/lib ../moved',
      'submodule set-branch -b side vendor/lib',
      'submodule sync --recursive',
    ],
  ]);
  full.each(['submodule foreach --recursive "echo $name $sm_path $displaypath $sha1"'], {
    needs: 'processes',
  });
  full
    .and('git -C vendor/lib switch -q main; (cd vendor/lib; commit own); (cd ../lib; commit later)')
    .each(['submodule update --remote --merge', 'submodule update --remote --rebase'], {
      ownWords: ['stdout', 'stderr'],
    });
});

test("the typed update takes `fetch` as its flag, and not as a host's function", async () => {
  const { git, server, url, dir, run, onServer } = await served();
  onServer(
    `cd ../seed; git submodule -q add ../origin.git inner 2>/dev/null; save nest; git push -q origin main`,
  );
  const repo = await git.clone({ url, dir, recurseSubmodules: true });
  const recorded = onServer('git rev-parse main').trim();
  onServer('cd ../seed; _t=1710000000; commit later; git push -q origin main');
  const requests = server.requests.length;

  await repo.submodule.update({ remote: true, fetch: false });
  expect(server.requests).toHaveLength(requests);
  expect(await run('-C', 'inner', 'rev-parse', 'HEAD')).toBe(`${recorded}\n`);
  await repo.submodule.update({ remote: true, fetch: true });
  expect(await run('-C', 'inner', 'rev-parse', 'HEAD')).toBe(onServer('git rev-parse main'));
});
