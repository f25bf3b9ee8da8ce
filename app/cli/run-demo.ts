import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createCore } from '../../main/core';
import { windowClient } from '../../main/dispatch';
import { loopbackInterfaces } from '../../main/neighbour/loopback';
import { openPlayWallet } from '../../main/neighbour/play-wallet';
import { fs, removeTreeSync } from '../../main/support/files';
import type { Client } from '../../shared/contract/client';
import type { Step, Visit } from '../../shared/contract/neighbour';
import { AppError } from '../../shared/errors';
import { createPlainHost } from '../host/plain-host';
import type { Cli } from './cli';

const STEP_LIMIT_MS = 90_000;

async function startThrowAwayCore(cli: Cli): Promise<Client> {
  const dir = fs.mkdtempSync(join(tmpdir(), 'satchel-demo-'));
  cli.onExit(() => removeTreeSync(dir));
  const core = createCore({
    profileDir: join(dir, 'profile'),
    practiceDir: join(dir, 'practice'),
    interfaces: loopbackInterfaces(),
    protocols: [],
    port: 0,
    host: { ...createPlainHost(), downloadsDir: dir },
  });
  cli.onExit(core.close);
  await core.start();
  return windowClient(core);
}

/** Plays the user's part with the practice neighbour, through the same calls as the window. */
export async function runDemo(cli: Cli): Promise<{ imported: string; transaction: string }> {
  const user = await startThrowAwayCore(cli);
  const { call } = user;
  const say = (step: Step, text: string): void => cli.print({ event: step, text }, text);

  async function until<Found>(step: Step, find: (visit: Visit) => Found | false | undefined): Promise<Found> {
    for (const limit = Date.now() + STEP_LIMIT_MS; Date.now() < limit; await sleep(50)) {
      const visit = await call('neighbour.visit');
      if (visit?.problem) throw new AppError('demo-failed', visit.problem);
      const found = visit && find(visit);
      if (found) return found;
    }
    throw new AppError('demo-failed', `The demo got no further than its ${step} step.`);
  }
  const alertOf = (step: Step): Promise<string> =>
    until(step, ({ steps, alert }) => steps[step] === 'waiting' && alert?.subject);
  const finished = (step: Step): Promise<Visit> =>
    until(step, (visit) => visit.steps[step] === 'done' && visit);

  await call('neighbour.invite');
  const offer = await call('transfers.get', { id: await alertOf('translation') });
  say('translation', `${offer.deviceName} offers “${offer.title}”. Accepting it.`);
  await call('transfers.accept', { id: offer.id });
  const { projectId } = await finished('translation');

  say('wallet', 'It is in the library. Creating a wallet.');
  await openPlayWallet(user);

  const linkId = await alertOf('link');
  const theirs = await until('link', ({ code }) => code);
  const { code } = await call('links.get', { linkId });
  if (code !== theirs) throw new AppError('demo-failed', 'The two sides show different codes.');
  say('link', `Both sides show the code ${code}. Linking.`);
  await call('links.answer', { linkId, accept: true });

  const draft = await call('requests.draft', { requestId: await alertOf('payment') });
  say(
    'payment',
    `${draft.askedBy} asks for play money on ${draft.network.name}: “${draft.memo}”. Confirming.`,
  );
  const { transactionId } = await call('payments.confirm', { draftId: draft.id });
  await finished('payment');
  return { imported: projectId, transaction: transactionId };
}
