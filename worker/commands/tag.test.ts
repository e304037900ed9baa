import { describe, expect, test } from 'vitest';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { createTag, deleteTags, listTags } from './tag.ts';

const tagged = situation(`
  commit one; git tag v1.9; git tag v1.10-rc1; git tag -a -m "First line
second line

Body" v1.10
  commit two; git tag V2; git tag -a -m Nested nested v1.10 2>/dev/null; git tag blob HEAD:one.txt; git tag -m tree tree HEAD^{tree}
  git tag v1.01; git tag v1.001; git tag v1.010
`);

describe('tag', () => {
  tagged.each([
    [
      'tag',
      'tag -l "v1.1*" blob',
      'tag -i',
      'tag -il "v2"',
      'tag -n',
      'tag -n3 "v1.10*"',
      'tag -n0',
      'tag --column=dense',
      'tag --column -n',
    ],
    [
      'tag --sort=v:refname',
      'tag --sort=-version:refname',
      '-c versionsort.suffix=-rc -c tag.sort=v:refname tag',
      'tag --sort=objecttype --sort=-creatordate',
    ],
    [
      'tag --contains',
      'tag --no-contains HEAD',
      'tag --merged HEAD~',
      'tag --no-merged HEAD~',
      'tag --points-at',
      'tag --points-at HEAD~',
      'tag --with HEAD~ --without HEAD',
    ],
    [
      'tag new',
      'tag old HEAD~',
      'tag -a -m one -m "two  " a',
      'tag -m "# gone" b v1.9',
      'tag --cleanup=verbatim -m "# kept " c',
      'tag -F one.txt d',
      'tag -m "" e',
    ],
    [
      'tag V2',
      'tag -f V2 HEAD~',
      'tag -f v1.9 v1.9',
      'tag a..b',
      'tag new nope',
      'tag V2/x',
      'tag a b c',
      'tag -m a -F b c',
      'tag -F nope c',
      'tag --cleanup=x -m a b',
      'tag -a',
      'tag --list --delete x',
    ],
    [
      'tag --create-reflog a',
      'tag --create-reflog -m x b HEAD^{tree}',
      '-c core.logAllRefUpdates=always tag c blob',
    ],
    ['$ git pack-refs', 'tag -d v1.9 nope nested', 'tag -d', 'tag -d -n V2', 'tag -d --contains HEAD V2'],
  ]);
  tagged.each(['tag -a empty', '-c core.editor=false tag -a failed'], {
    ignore: /TAG_EDITMSG/,
    needs: 'processes',
  });
  tagged.each([
    [
      '-c core.editor="echo Edited >" tag -a a',
      '-c core.editor="echo more >>" tag -e -m Start b',
      'tag -fa v1.10',
    ],
  ]);

  describe('signing', () => {
    const signing = tagged.and(`
      put ../sign '#!/bin/sh' 'printf "\\n[GNUPG:] SIG_CREATED \\n" >&2' 'for key; do :; done' \\
        'echo "-----BEGIN PGP SIGNATURE-----"; echo "$key"; cksum'
      chmod +x ../sign; git config gpg.program "$PWD/../sign"
    `);
    signing.each(
      [
        [
          'tag -s -m x a',
          'tag -u key -m x b',
          '-c tag.gpgSign tag -m x c',
          '-c tag.gpgSign tag --no-sign d',
          '-c tag.forceSignAnnotated tag -m x e',
          '-c tag.forceSignAnnotated tag -am x f',
          'tag -n5 a',
        ],
      ],
      { needs: 'processes', ownWords: ['stderr'] },
    );

    test('is refused where no program can run', () =>
      expect(
        createTag(repositoryIn(signing.fresh()), { name: 'x', message: 'x', sign: true }),
      ).rejects.toMatchObject({ code: 'unsupported' }));
  });

  test('the typed calls tell annotated tags from plain ones, and delete all or none', async () => {
    const repo = repositoryIn(tagged.fresh());
    const { oid } = await createTag(repo, { name: 'V3', message: 'Third' });
    const head = repo.refs.resolve('HEAD');
    expect(listTags(repo, { patterns: ['V*'] })).toMatchObject([
      { name: 'V2', oid: head, target: head, message: undefined },
      { name: 'V3', oid, target: head, message: 'Third\n', tagger: { name: 'Committer' } },
    ]);
    expect(() => deleteTags(repo, { names: ['V3', 'nope'] })).toThrow("tag 'nope' not found.");
    expect(deleteTags(repo, { names: ['V3'] })).toEqual([{ name: 'V3', oid }]);
  });
});

describe('for-each-ref', () => {
  const formats = (...texts: string[]) => texts.map((text) => ['for-each-ref', `--format=${text}`]);
  tagged
    .and(
      `git remote add origin .; git fetch -q origin; git branch -q -u origin/main; git remote set-head origin main
      git commit -q --allow-empty -m "Sub.ject: it's \\"odd\\"" -m Body -m "Key: one
 folded
Signed-off-by: A <a@b>
Key: two"; git pack-refs`,
    )
    .each([
      [
        'for-each-ref',
        'for-each-ref refs/heads "refs/*/v1.?" refs/tag',
        'for-each-ref --count=2 --sort=-objectsize',
        'for-each-ref --count=-1',
      ],
      formats(
        '%(refname:short) %(refname:lstrip=-1) %(refname:rstrip=1) %(refname:strip=9) %(symref:short) %(HEAD) %(flag)',
      ),
      formats(
        '%(objectname:short=9) %(objecttype) %(objectsize) %(tree:short) %(parent) %(numparent) %(object) %(type) %(tag) %(*objectname) %(*subject) %(raw:size)',
      ),
      formats(
        '%(author) %(authorname) %(authoremail:localpart) %(committeremail:trim) %(taggerdate:iso) %(creator) %(creatordate:format:%Y/%m) %(*authordate)',
      ),
      formats(
        '%(subject)|%(subject:sanitize)|%(body)|%(contents)|%(contents:body)|%(contents:size)|%(contents:lines=2)',
      ),
      formats(
        '%(trailers)|%(trailers:only,unfold)|%(trailers:key=key,valueonly,separator=%x2C)|%(contents:trailers:keyonly)',
      ),
      formats(
        '%(upstream) %(upstream:track,nobracket) %(upstream:trackshort) %(upstream:remotename) %(upstream:remoteref) %(push:short) %(push:track)',
      ),
      formats(
        '%(align:20,right)%(refname:short)%(end)%09%(if:equals=tag)%(objecttype)%(then)T%(else)-%(end)%%%(color:red)',
      ),
      formats(
        '%(nope)',
        '%(refname:x)',
        '%(end)',
        '%(if)%(end)',
        '%(align)',
        '%(color:x)',
        '%(objectname:short=0)',
        '%(trailers:x)',
      ),
      ['shell', 'perl', 'python', 'tcl'].map(
        (language) => `for-each-ref --${language} --format="%(contents) %(refname)" refs/heads`,
      ),
    ]);
});
