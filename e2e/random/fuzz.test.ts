import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { deflateSync, inflateSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { compileRefFormat } from '../../worker/commandline/output/ref-format.ts';
import { readMail, splitMailbox } from '../../worker/commands/am/mail.ts';
import { apply } from '../../worker/commands/apply.ts';
import { replayBisect } from '../../worker/commands/bisect/replay.ts';
import { filterTest } from '../../worker/history/commit-graph/filters.ts';
import { CommitGraph } from '../../worker/history/commit-graph/graph.ts';
import { Layer } from '../../worker/history/commit-graph/layer.ts';
import { skimCommit } from '../../worker/history/commit-skim.ts';
import { indexPack } from '../../worker/libgit2/index-pack.ts';
import { encodeText } from '../../worker/primitives/text.ts';
import { parseRefList, readGreeting } from '../../worker/remote/advertisement.ts';
import { parseBundle } from '../../worker/remote/bundle-format.ts';
import { encodePackets, FLUSH, PacketReader } from '../../worker/remote/pkt-line.ts';
import { readSideBand } from '../../worker/remote/side-band.ts';
import { Attributes } from '../../worker/repository/rules/attributes.ts';
import { parseCommit, parseTag } from '../../worker/repository/objects/commit.ts';
import { ConfigFile } from '../../worker/repository/config/edit.ts';
import { parseConfig, readConfigFile } from '../../worker/repository/config/config.ts';
import { approximateDate } from '../../worker/primitives/dates/dates.ts';
import { formatDate } from '../../worker/primitives/dates/format.ts';
import { IgnoreRules } from '../../worker/repository/rules/ignore.ts';
import { encodeIndex, parseIndex } from '../../worker/repository/index/format.ts';
import { readLoose, readLooseHeader } from '../../worker/repository/objects/loose.ts';
import { inflateAt } from '../../worker/repository/objects/zlib.ts';
import { ZERO_OID } from '../../worker/repository/objects/oid.ts';
import { Pack } from '../../worker/repository/objects/pack.ts';
import { parsePathspec, parsePathspecFile } from '../../worker/repository/pathspec/pathspec.ts';
import { lastMatch, parsePatterns } from '../../worker/repository/rules/patterns.ts';
import { resolveRange } from '../../worker/history/revisions/ranges.ts';
import { listLeaves } from '../../worker/repository/objects/tree-walk.ts';
import { RawTree } from '../../worker/repository/objects/raw-tree.ts';
import { parseTree } from '../../worker/repository/objects/tree.ts';
import { contentOf } from '../../worker/storage/files.ts';
import { repositoryIn, storeFrom } from '../oracle/engine.ts';
import { sh } from '../oracle/native.ts';
import { situation } from '../oracle/oracle.ts';
import { fuzz, fuzzText } from './mutations.ts';
import { BLOB, handMadePack, OFFSET_DELTA, withChecksum } from './packs.ts';

const top = situation(`
  for n in 1 2 3; do seq $n 80 >text; commit c$n a dir/b dir/sub/é; done; git tag -m v1 v1
  git switch -qc topic HEAD~; commit other a; git switch -q main; git merge topic >/dev/null || save merged
  git branch -q -u topic
  git tag octopus $(git commit-tree -m o -p HEAD -p topic -p v1^0 HEAD:)
  git commit-graph write --reachable --changed-paths; mv .git/objects/info/commit-graph ..; git tag -d octopus >/dev/null
  for v in 2 3; do git bundle create -q --version=$v ../bundle-$v topic..main v1; done
  git pack-objects -q --all --delta-base-offset ../by-offset </dev/null; git pack-objects -q --all ../by-id </dev/null
  cp .git/index ../index-2; put new; git add -N new; git update-index --index-version 4; cp .git/index ../index-4
  git update-index --index-version 3 --split-index; put a edited; git -c splitIndex.maxPercentChange=100 add a; cp .git/index ../index-split
  git reset -q --hard; git update-index --no-split-index; git sparse-checkout set --sparse-index none; cp .git/index ../index-sparse
`).fresh();
const repo = repositoryIn(top);
const oidOf = (revision: string) => sh(top, `git rev-parse ${revision}`).trim();
const stored =
  (...revisions: string[]) =>
  () =>
    revisions.map((revision) => repo.objects.read(oidOf(revision)).bytes);
const besideRepo = (pattern: RegExp) =>
  fs
    .readdirSync(`${top}/..`)
    .filter((name) => pattern.test(name))
    .map((name) => fs.readFileSync(`${top}/../${name}`));

function readWholePack(data: Uint8Array, index: Uint8Array) {
  const pack = Pack.open(contentOf(data), contentOf(index));
  for (const oid of pack.index.withPrefix('')) {
    const offset = pack.index.find(oid) ?? 0;
    pack.header(offset);
    pack.read(offset);
  }
}

describe('mutations of binary formats', () => {
  for (const kind of ['offset', 'id']) {
    const [index = Buffer.of(), data = Buffer.of()] = besideRepo(new RegExp(`^by-${kind}`));
    fuzz(
      `a pack with deltas by ${kind}`,
      () => [data],
      (input) => readWholePack(input, index),
    );
    if (kind === 'id')
      fuzz(
        "a pack's index",
        () => [index],
        (input) => readWholePack(data, input),
      );
  }
  const delta = Uint8Array.of(10, 9, 0x91, 2, 4, 3, 97, 98, 99, 0x90, 2);
  const packWith = (content: Uint8Array) =>
    handMadePack([
      { kind: BLOB, content: encodeText('0123456789') },
      { kind: OFFSET_DELTA, content },
    ]);
  fuzz(
    "a delta's instructions",
    () => [delta],
    (input) => packWith(input).readLast(),
  );
  fuzz(
    'a pack that is downloaded',
    () => [packWith(delta).data],
    (input) => indexPack(withChecksum(input.subarray(0, -20))),
    { share: 0.2 },
  );
  const head = oidOf('HEAD');
  const loose = () => fs.readFileSync(`${top}/.git/objects/${head.slice(0, 2)}/${head.slice(2)}`);
  fuzz(
    'a loose object, under the id that fits its mutation',
    () => [inflateSync(loose())],
    (input) => readLoose(contentOf(deflateSync(input)), createHash('sha1').update(input).digest('hex')),
  );
  fuzz(
    'the deflated bytes of a loose object',
    () => [loose()],
    (input) => inflateAt(contentOf(input), 0, readLooseHeader(contentOf(input), head).size),
  );

  const indexParts = {
    sharedIndex: (oid: string) => repo.volume.readFile(`${repo.gitDir}/sharedindex.${oid}`),
    leavesOf: (tree: string, directory: string) => listLeaves(repo.objects, tree, undefined, directory),
  };
  fuzz(
    'an index, which must then survive being written',
    () => besideRepo(/^index-/),
    (input) => {
      // A checksum of zeros is not checked.
      const index = parseIndex(Buffer.from(input).fill(0, Math.max(input.length - 20, 0)), indexParts);
      const written = encodeIndex(index);
      expect(() => expect(parseIndex(written, indexParts).entries).toEqual(index.entries)).not.toThrow();
    },
  );
  fuzz(
    'a bundle',
    () => besideRepo(/^bundle-/),
    (input) => parseBundle(input, 'sample'),
  );
  fuzz('a tree', stored('HEAD:', 'HEAD:dir'), (input) => parseTree(ZERO_OID, input));
  fuzz('a commit', stored('HEAD', 'HEAD~'), (input) => {
    const { author } = parseCommit(ZERO_OID, input);
    for (const format of ['default', 'human', 'iso-strict-local', 'relative'])
      formatDate(repo.invocation, author, format);
  });
  fuzz('the start of a commit, which must skim as it parses', stored('HEAD', 'HEAD~'), (input) => {
    const skimmed = skimCommit(input);
    const { tree, parents, committer, sortTime } = parseCommit(ZERO_OID, input);
    if (skimmed) expect(skimmed).toEqual({ tree, parents, time: sortTime ?? committer.time });
  });
  fuzz('a tree that is searched as bytes', stored('HEAD:'), (bytes) => {
    const objects = { read: () => ({ type: 'tree', bytes }), readTree: () => parseTree(ZERO_OID, bytes) };
    const tree = new RawTree(objects as never, ZERO_OID);
    tree.find(tree.firstDifference(new RawTree(repo.objects, repo.objects.treeOf(head))));
    tree.find(encodeText('text'));
  });
  fuzz(
    'a commit graph under a checksum that fits, of which every row must then be readable',
    () => besideRepo(/^commit-graph$/),
    (input) => {
      const graph = new CommitGraph([new Layer(withChecksum(input.subarray(0, -20)))], 'files');
      const mayHaveChanged = graph.filterHeader && filterTest(graph.filterHeader, 'dir/b');
      for (let position = 0; position < graph.count; position++) {
        expect(graph.positionOf(graph.oidAt(position))).toBe(position);
        expect(graph.treeAt(position)).toHaveLength(40);
        mayHaveChanged?.(graph.filterAt(position) ?? Uint8Array.of(0));
      }
    },
  );
  fuzz('a tag', stored('v1'), (input) => parseTag(ZERO_OID, input));
});

describe('mutations of what a server sends', () => {
  const oid = 'a'.repeat(40);
  const greetings = [
    encodePackets([
      '# service=git-upload-pack',
      FLUSH,
      `${oid} HEAD\0symref=HEAD:refs/heads/a object-format=sha1`,
      `${oid} refs/tags/a`,
      `${oid} refs/tags/a^{}`,
      `shallow ${oid}`,
      FLUSH,
    ]),
    encodePackets([
      'version 2',
      'ls-refs=unborn',
      'fetch=shallow',
      FLUSH,
      `${oid} HEAD symref-target:refs/heads/a peeled:${oid}`,
      FLUSH,
    ]),
  ];
  fuzz(
    'a greeting and its refs',
    () => greetings,
    async (input) => {
      const reader = PacketReader.of(input.subarray(0, 7), input.subarray(7));
      return (await readGreeting(reader)).advertisement ?? parseRefList(await reader.readSection());
    },
  );
  fuzz(
    'side bands',
    () => [encodePackets(['\x02Counting objects:  50% (1/2)\r', '\x01PACK', '\x02a note', FLUSH])],
    (input) => readSideBand(PacketReader.of(input), repo.invocation, () => undefined),
  );
});

describe('mutations of text', () => {
  const store = storeFrom(top);
  const configs = ['\ufeff[a]\n\tb = "c\\n" d \\\n e ; f\r\n\tg\n[a "B\\""] h=1k\n# i\n[a.j]\n'];
  fuzzText('config, which must keep its other values through an edit', configs, (text) => {
    const values = (config: ReturnType<typeof parseConfig>) =>
      config.entries.flatMap(({ key, value }) => (key === 'a.new' ? [] : `${key}=${value}`));
    const before = values(parseConfig(encodeText(text), 'sample'));
    const path = `${top}/../edited`;
    fs.writeFileSync(path, encodeText(text));
    new ConfigFile(repo.volume, path).set('a.new', 'x');
    expect(() => {
      const after = readConfigFile(repo.volume, path);
      expect([after.get('a.new'), values(after)]).toEqual(['x', before]);
    }).not.toThrow();
  });

  const pathspecs = [
    ':(top,glob,icase)d*/**/[a-c]\n:!a\n',
    '"dir/\\303\\251"\r\ndir/.././a\n',
    ':(attr:a -b c=d\\,e)dir/sub/\n',
  ];
  fuzzText('pathspecs', pathspecs, (text) => {
    const pathspec = parsePathspec(repo, parsePathspecFile(encodeText(text), false));
    listLeaves(repo.objects, repo.objects.treeOf(repo.refs.head().oid), pathspec);
    new IgnoreRules(repo).isIgnored(pathspec.items[0]?.pattern ?? 'a', false);
  });

  const revisions = [
    'HEAD~1^{tree}:dir/b',
    'v1^{/c.}^0...@{u}',
    ':/^c[12]',
    ':0:./a',
    'main@{2.days.ago}^-1',
    '@{-1}@{1}^!',
    'v1-2-gabcd..topic^2',
  ];
  fuzzText('revisions', revisions, (text) => resolveRange(repo, text));
  fuzzText(
    'dates',
    ['2020-03-04T05:06:07.1+01:30', 'last friday at 5pm', '3 months 2 weeks ago', '@1600000000 +0100'],
    (text) => {
      expect(approximateDate(repo.invocation, text)).not.toBeNaN();
    },
  );
  const diffs = [
    sh(top, 'git diff -R --binary HEAD~3 HEAD -- text a dir; diff -u a dir/b || :'),
    sh(
      top,
      "printf 'a\\0b' >../binary; git diff --binary --no-index /dev/null ../binary | sed 's,/\\.\\./,/,g'",
    ),
    'diff --git a/a b/c\nold mode 100644\nnew mode 100755\nsimilarity index 100%\nrename from a\nrename to c\n',
  ];
  fuzzText('patches', diffs, (patch) =>
    apply(repo, { patch, check: true, reject: true, whitespace: 'fix', leastContext: 1 }),
  );
  const mails = [
    sh(top, 'git format-patch --stdout --attach -2'),
    'From: =?latin1?Q?=E9?= <a@b>\nSubject: Re: [x] =?utf-8?B?w6k=?=\nContent-Transfer-Encoding: base64\n\nLS0gPjggLS0KYQo=\n',
  ];
  fuzzText('mails', mails, (text) => splitMailbox(text).map((mail) => readMail(mail, { scissors: true })));
  const bisections = [
    `git bisect start '--no-checkout' '--' 'dir'\n# bad: [x] y\ngit bisect bad main\ngit bisect good v1~2\ngit bisect skip v1\n`,
    `git bisect start '--no-checkout' '--term-new=slow' '--term-old' 'quick' 'main'\r\ngit-bisect quick v1~2\r\n`,
  ];
  fuzzText(
    'logs of bisections',
    bisections,
    async (log) => {
      const volume = await store.then((it) => it.transact((files) => files.fork()));
      return replayBisect(repositoryIn(top, { volume }), { log });
    },
    { share: 0.3 },
  );
  fuzzText('ignore rules', ['*.a\n!/d*/**/[[:alpha:]!-b]\\ \n?/\n'], (text) =>
    lastMatch(parsePatterns(encodeText(text), '', ''), 'dir/sub/b', false, true),
  );
  fuzzText('attributes', ['[attr]m a -b m\n"d\\151r/**" m !a c=d\n* binary\n'], (text) =>
    new Attributes(repo, () => encodeText(text)).of('dir/b'),
  );
  fuzzText(
    'formats for refs',
    [
      '%(if:equals=a)%(*subject)%(then)%(align:9,right)%(refname:lstrip=-1)%(end)%(else)%41%(end)%(authordate:format:%F)',
    ],
    (text) => repo.refs.list().map(compileRefFormat(repo, text, { color: true })),
  );
});
