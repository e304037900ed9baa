import { afterAll, describe, expect, test } from 'vitest';
import { runEngine } from '../../e2e/oracle/engine.ts';
import { openEmpty } from '../../e2e/oracle/imported.ts';
import { runGit, sh, temporaryDirectory } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';

/** Tags a copy of a signed commit, whose message is changed. */
const FORGE = `git tag forged $(git cat-file commit HEAD | sed '$s/$/ and more/' | git hash-object -t commit -w --stdin)`;

/** Gives what git and the engine print for each line. Nothing here changes the repository. */
async function expectAgreement(directory: string, lines: string[]) {
  for (const argv of lines.map((line) => line.split(' '))) {
    expect(await runEngine(directory, argv), argv.join(' ')).toEqual(runGit(directory, argv));
  }
}

const bySsh = situation(`
    commit plain a; git tag plain; git tag -m unsigned annotated
    for key in known stranger; do ssh-keygen -q -t ed25519 -N '' -f .git/$key; done
    echo "me $(cat .git/known.pub)" >.git/allowed
    git config gpg.format ssh; git config gpg.ssh.allowedSignersFile .git/allowed
    git commit -q --allow-empty -S.git/stranger -m stranger; git tag stranger
    git commit -q --allow-empty -S.git/known -m known; git tag -u .git/known -m signed v1
    ${FORGE}
  `);

test('SSH signatures are checked as git checks them', async () => {
  await expectAgreement(bySsh.fresh(), [
    'verify-commit HEAD',
    'verify-commit stranger',
    'verify-commit -v forged plain',
    'verify-commit nothing v1 HEAD',
    'verify-tag -v v1',
    'verify-tag -v annotated plain nothing',
    'verify-tag --format=%(tag) v1',
    'tag -v v1 nothing',
    'tag -v --format=%(tag) v1',
    '-c gpg.minTrustLevel=ultimate verify-commit HEAD',
    '-c gpg.ssh.revocationFile=.git/known.pub verify-commit HEAD',
    'log --all --format=%G?|%GS|%GK|%GF|%GP|%GT|%GG',
    'log --show-signature --color --oneline forged',
    '-c log.showSignature log --graph --format=%s',
    '-c log.showSignature log --no-show-signature',
  ]);
});

describe('a merge that asks for signatures', () => {
  const behind = bySsh.and(
    'git switch -qc behind plain; git branch unsigned $(git commit-tree -p @ -m u @:)',
  );
  behind.each(
    [
      [
        'merge --verify-signatures unsigned',
        'merge --verify-signatures plain',
        'merge --verify-signatures main',
      ],
      [
        '-c merge.verifySignatures pull . unsigned',
        '-c merge.verifySignatures merge --no-verify-signatures unsigned',
      ],
      [
        'pull --verify-signatures . unsigned',
        'merge unsigned',
        'pull -q --rebase --verify-signatures . plain',
      ],
    ],
    { needs: 'processes' },
  );

  test.each([
    [{ status: 'bad' }, /bad GPG signature/],
    [{ status: 'unchecked' }, /not valid \(unchecked\)/],
    [{ status: 'good', trust: 'undefined' }, /untrusted/],
  ])("is refused on a host's verdict of %o", async (verdict, message) => {
    let answer: object = verdict;
    const programs = { sign: () => '-----BEGIN PGP SIGNATURE-----', verify: () => answer };
    const git = await openEmpty({ programs });
    const repo = await git.init({ dir: '/app' });
    await repo.commit({ message: 'one', allowEmpty: true });
    await repo.commit({ message: 'two', allowEmpty: true, sign: true });
    await repo.switch({ detach: 'HEAD~' });
    const merge = () => repo.merge.start({ commits: ['main'], verifySignatures: true });
    await expect(merge()).rejects.toMatchObject({
      code: 'unverified-signature',
      message: expect.stringMatching(message),
    });
    answer = { status: 'good' };
    expect(await merge()).toMatchObject({ status: 'fast-forwarded' });
  });
});

describe('with gpg', () => {
  const home = temporaryDirectory();
  const gpg = `gpg --homedir ${home}`;
  afterAll(() => void sh(home, `gpgconf --homedir ${home} --kill all`));

  test('signatures are checked as git checks them', async () => {
    const signed = situation(`
      chmod 700 ${home}; ${gpg} -q --batch --passphrase '' --quick-gen-key 'Me <me@example.com>' ed25519 sign never
      ${gpg} -q --check-trustdb
      printf '#!/bin/sh\\nexec ${gpg} "$@"' >${home}/run; chmod +x ${home}/run; git config gpg.program ${home}/run
      git commit -q --allow-empty -Sme@example.com -m signed; git tag -u me@example.com -m signed v1
      ${FORGE}
    `).fresh();
    await expectAgreement(signed, [
      'verify-commit HEAD forged',
      'verify-commit --raw HEAD',
      'verify-tag v1',
      'log --format=%G?|%GS|%GK|%GF|%GP|%GT|%GG',
      'log --format=%G?|%GS|%GK|%GF forged',
      'show --show-signature v1',
    ]);
    sh(home, `rm pubring.kbx; ${gpg} -qk`);
    await expectAgreement(signed, ['verify-commit HEAD', 'log --format=%G?|%GS|%GK']);
  });
});
