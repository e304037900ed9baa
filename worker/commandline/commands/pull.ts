import { isRefusal } from '../../commands/combining/check-out.ts';
import { parseStrategy } from '../../commands/combining/strategies.ts';
import { adoptUpstream } from '../../commands/fetch/set-upstream.ts';
import type { MergeOptions } from '../../commands/merge/options.ts';
import { Pull } from '../../commands/pull.ts';
import type { PullRequest } from '../../commands/pull/options.ts';
import { nothingToMerge } from '../../commands/pull/refusals.ts';
import { parsePullMode } from '../../commands/pull/settings.ts';
import { updateSubmodules } from '../../commands/submodule/update.ts';
import { usageError } from '../../primitives/errors.ts';
import { defaultRemoteName, hasDefaultRemote } from '../../remote/remote.ts';
import { recursesByDefault } from '../../repository/submodules/submodules.ts';
import { Cli } from '../cli.ts';
import {
  allRemotes,
  fetchEach,
  fetchOne,
  fetchOptions,
  fetchRequest,
  refspecsOf,
} from '../output/fetch-line.ts';
import { submoduleReporter } from '../output/submodule-report.ts';
import { defineCommand, flag, text, type Values } from '../table.ts';
import { mergeOptions, runMerge } from './merge.ts';
import { runRebase } from './rebase.ts';

const { fastForward, ff, noFf, ffOnly, stat, n, log, noLog, squash, commit, edit, cleanup } = mergeOptions;
const { strategy, strategyOption, signoff, autostash, allowUnrelatedHistories, noVerify } = mergeOptions;

const options = {
  rebase: text(
    'false|true|merges|interactive',
    'Rebase onto what is fetched, or with --no-rebase merge it.',
    { short: 'r', bare: 'true', negated: 'false' },
  ),
  ...{ fastForward, ff, noFf, ffOnly, autostash, allowUnrelatedHistories, strategy, strategyOption },
  ...{ stat, n, log, noLog, squash, commit, edit, cleanup, signoff, noVerify },
  verifySignatures: mergeOptions.verifySignatures,
  ...fetchOptions,
  recurseSubmodules: flag('Afterwards, move the active submodules to their recorded commits.'),
};

export const command = defineCommand({
  summary: 'Fetch, and merge what came into the current branch, or rebase onto it.',
  usage: ['[<options>] [<repository> [<refspec>...]]'],
  options,
  completes: ['remote', 'branch'],
  async run({ options: values, operands: [remote, ...words] }, outer) {
    const fetching = fetchRequest(outer, 'pull', values);
    const { env } = outer.invocation;
    const GIT_REFLOG_ACTION = env.GIT_REFLOG_ACTION ?? fetching.extras.action;
    const cli = new Cli({ ...outer.invocation, env: { ...env, GIT_REFLOG_ACTION } }, outer.terminal);
    const { repo } = cli;
    const request = {
      ...values,
      remote,
      refspecs: refspecsOf(words),
      tags: undefined,
      mode: modeOf(values.rebase),
    };
    const pull = new Pull(repo, request);
    const name = remote ?? defaultRemoteName(repo);
    if (remote === undefined && !hasDefaultRemote(repo)) throw nothingToMerge(repo, request);

    // As with git, what has been fetched stays, whatever fails afterwards.
    let isFetching = true;
    try {
      const others = values.all ? allRemotes(cli).filter((other) => other !== name) : [];
      if ((await fetchEach(cli, { ...fetching, extras: { fetchHead: 'keep' } }, others)) !== 0) return 1;
      const fetched = await fetchOne(
        cli,
        { ...fetching, extras: { ...fetching.extras, updateHead: true } },
        name,
        request.refspecs,
      );
      if (values.setUpstream) adoptUpstream(repo, name, fetched);
      if (values.dryRun) return 0;
      isFetching = false;
      const exitCode = await integrate(cli, pull.decide(fetched), values);
      if (exitCode === 0 && (values.recurseSubmodules ?? recursesByDefault(repo))) {
        await updateSubmodules(repo, { recursive: true }, submoduleReporter(cli, values.quiet));
      }
      return exitCode;
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const exitCode = cli.report(error);
      return isFetching ? 1 : exitCode;
    }
  },
});

function modeOf(word: string | undefined): PullRequest['mode'] {
  const mode = word === undefined ? undefined : parsePullMode(word);
  if (mode === undefined && word !== undefined)
    throw usageError('invalid-argument', `invalid value for '--rebase': '${word}'`);
  return mode;
}

function integrate(
  cli: Cli,
  next: ReturnType<Pull['decide']>,
  values: Values<typeof options>,
): Promise<number> {
  const { quiet, signoff, strategyOption: strategyOptions } = values;
  const strategies = values.strategy.map(parseStrategy);
  const shared = { signoff, strategyOptions, verify: !values.noVerify };
  if ('rebase' in next)
    return runRebase(cli, { ...next.rebase, ...shared, strategy: strategies.at(-1), quiet }, values.stat);
  const unlessSquashing = values.commit === false ? 'stop' : 'commit';
  const conclude: MergeOptions['conclude'] = values.squash ? 'squash' : unlessSquashing;
  const request = {
    ...next.merge,
    ...shared,
    strategy: strategies,
    conclude,
    log: values.log,
    edit: values.edit,
    cleanup: values.cleanup,
  };
  return runMerge(cli, request, { quiet, stat: values.stat });
}
