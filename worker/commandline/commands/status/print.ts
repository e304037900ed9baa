import type { StatusOutcome } from '../../../commands/status.ts';
import type { Cli } from '../../cli.ts';
import { longStatus } from './long.ts';
import type { StatusStyle } from './options.ts';
import { porcelain2Status, shortStatus } from './short.ts';

export async function printStatus(cli: Cli, status: StatusOutcome, style: StatusStyle): Promise<void> {
  if (style.format === 'long') cli.write(await longStatus(cli, status, style));
  else if (style.format === 'porcelain-2') cli.write(porcelain2Status(cli, status, style));
  else cli.write(shortStatus(cli, status, style));
}
