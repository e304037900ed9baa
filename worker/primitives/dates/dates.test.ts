import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runGit } from '../../../e2e/oracle/native.ts';
import { situation } from '../../../e2e/oracle/oracle.ts';
import { splitLines } from '../text.ts';
import { approximateDate, parseDate } from './dates.ts';
import { formatDate } from './format.ts';

const NOW = 1718456400; // Saturday, 15 June 2024, 13:00 UTC
const ZONES = [
  'UTC',
  'EST5',
  'IST-5:30',
  ...(fs.existsSync('/usr/share/zoneinfo/Europe/Berlin') ? ['Europe/Berlin'] : []),
];
const empty = situation();

describe.each(ZONES)('with TZ=%s', (TZ) => {
  const clock = { now: NOW * 1000, env: { TZ } };
  const env = { TZ, GIT_TEST_DATE_NOW: String(NOW) };

  // Git reads a winter date that is typed in summer as summer time.
  if (!TZ.includes('/'))
    test('dates as people write them', () => {
      const texts =
        `now|yesterday|noon|midnight|tea|yesterday noon|5 seconds ago|3.weeks.ago|2 days 3 hours ago|one month ago|14 months ago|last year
      |last friday|last saturday at 5pm|2 tuesdays ago|6am yesterday|12am|10:30|Jun 6|6 June 2020|December|July 5th|3rd of March, 9:15pm|2024-01-31|2024.02.03 04:05
      |01/02/2020|01.02.2020|13/02/2020|12/25|2020-02-30|20200102T030405|1600000000|@1600000000|never|50 years ago|today|5|2020|Tue, 3 Mar 2020 04:05:06 -0800|1.5 days ago
      |tea 2024-07-24|midnight 16th of Dec|3 long days ago|Jun 6 1 year ago|yesterday 10:00 +02|20:15 2 weeks ago|07-Apr-05|five pm|0 days ago`
          .split('|')
          .map((text) => text.trim());
      const { stdout } = runGit(empty.fresh(), ['rev-parse', ...texts.map((text) => `--since=${text}`)], {
        env,
      });
      const expected = splitLines(stdout).map(
        (line, at) => `${texts[at]}: ${line.slice('--max-age='.length)}`,
      );
      expect(texts.map((text) => `${text}: ${approximateDate(clock, text) ?? NOW}`)).toEqual(expected);
    });

  test('dates in full', () => {
    const texts =
      `1600000000 +0230|@12 -0100|1600000000|2020-03-04T05:06:07Z|2020-03-04 05:06:07.123 +01:30|2020-07-04T05:06|20200304T050607-03|Wed, 4 Mar 2020 05:06:07 EST
      |Wed Mar 4 05:06:07 2020 -0330|4 March 2020 5:06 pm CEST|03/04/2020 05:06:07|04.03.2020 05:06:07|2020-03-04|yesterday|1969-12-31 23:59:59 +0000|2020-03-04 05:06:07 +9999
      |07 Apr 05 22:13:13 GMT+0200|2020/25/03 1:02|2020-03-04 05:06 +0100 (CET)|12:00 am Dec 31, 99|2020-13-45 05:06|2100-01-01 00:00Z`
        .split('|')
        .map((text) => text.trim());
    const repo = empty.fresh();
    const byGit = (text: string) =>
      /> (.*)/.exec(
        runGit(repo, ['var', 'GIT_AUTHOR_IDENT'], { env: { ...env, GIT_AUTHOR_DATE: text } }).stdout,
      )?.[1];
    const ours = (text: string) => {
      const moment = parseDate(clock, text);
      return moment && `${moment.time} ${moment.zone}`;
    };
    expect(texts.map((text) => `${text}: ${ours(text)}`)).toEqual(
      texts.map((text) => `${text}: ${byGit(text)}`),
    );
  });

  test('every format', () => {
    const repo = empty.fresh();
    const ages = [
      -99, 1, 89, 90, 5369, 5370, 4e4, 1.3e5, 3e5, 5e5, 1.2e6, 6e6, 1.5e7, 3.15e7, 3.3e7, 6.4e7, 1.6e8, 1.7e9,
    ];
    const moments = ages.map((age, at) => ({
      time: NOW - age,
      zone: ['+0000', '-0330', '+1400'][at % 3] ?? '',
    }));
    const stdin = moments
      .map(
        ({ time, zone }, at) =>
          `commit refs/heads/${100 + at}\ncommitter A <a@b> ${time} ${zone}\ndata 0\n\n`,
      )
      .join('');
    runGit(repo, ['fast-import'], { stdin });
    const styles = ['default', 'human', 'iso', 'iso-strict', 'rfc', 'short', 'raw', 'unix', 'relative'];
    const formats = [
      ...styles,
      ...styles.map((style) => `${style}-local`),
      'format:%a %A %b %B %c %C %d %D %e %F %g %G %H %I %j %m %M %p %r %s %u %U %V %w %W %x %y %z %Z %% %-d',
      'format-local:%F %T %z',
    ];
    const { stdout } = runGit(
      repo,
      ['for-each-ref', `--format=${formats.map((format) => `%(committerdate:${format})`).join('%0a')}`],
      { env },
    );
    expect(moments.flatMap((moment) => formats.map((format) => formatDate(clock, moment, format)))).toEqual(
      splitLines(stdout),
    );
  });
});
