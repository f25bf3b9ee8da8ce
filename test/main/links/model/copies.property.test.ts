import fc from 'fast-check';
import { expect, test } from 'vitest';
import { claimsOf } from '../../../../main/links/requests/state/report';
import type { Outgoing } from '../../../../main/links/requests/state/request';
import { progressOf, surplusOf } from '../../../../main/links/requests/state/progress';
import { createWorld, DAY, HOUR, type Copy, type World } from './world';

const YEARS = 15 * 365 * DAY;
const which = fc.nat(1);
const pick = fc.nat(5);
const side = fc.constantFrom('in', 'out');
const step = (weight: number, type: string, fields = {}) => ({
  weight,
  arbitrary: fc.record({ type: fc.constant(type), ...fields }),
});

const steps = fc.array(
  fc.oneof(
    step(4, 'ask', { which, lifetime: fc.constantFrom(HOUR, 7 * DAY, 90 * DAY), hasNode: fc.boolean() }),
    step(1, 'withdraw', { which, pick }),
    step(1, 'reject', { which, pick }),
    step(6, 'pay', { which, pick, near: fc.constantFrom(0, 1, null, null, null), offline: fc.nat(4) }),
    step(7, 'deliver', { which, pick, fate: fc.constantFrom('once', 'again', 'again', 'lost') }),
    step(2, 'meet', { which, other: which }),
    step(3, 'mine', { reverts: fc.nat(6) }),
    step(3, 'backUp', { side, which }),
    step(3, 'restore', { side, which: fc.constantFrom(0, 1, 1) }),
    step(3, 'setClock', { side, which, offset: fc.constantFrom(0, 0, DAY, -DAY, YEARS, -YEARS) }),
    step(2, 'wait', { ms: fc.constantFrom(HOUR / 6, 2 * HOUR, 3 * DAY) }),
  ),
  { maxLength: 80, size: 'max' },
);

function take(world: World, step) {
  const copy = (of: Copy['side'], index = step.which) =>
    world.copies[of].at(index % world.copies[of].length)!;
  const actions = {
    ask: () => world.ask(copy('out'), step.lifetime, step.hasNode),
    withdraw: () => world.withdraw(copy('out'), step.pick),
    reject: () => world.reject(copy('in'), step.pick),
    pay: () =>
      world.pay(
        copy('in'),
        step.pick,
        step.near === null ? undefined : copy('out', step.near),
        step.offline < 4,
      ),
    deliver: () => world.deliver(step.pick, step.which, step.fate),
    meet: () => world.meet(copy('out'), copy('in', step.other)),
    mine: () => world.mine(step.reverts === 6),
    backUp: () => world.backUp(copy(step.side)),
    restore: () => world.restore(step.side, step.which),
    setClock: () => (copy(step.side).offset = step.offset),
    wait: () => world.wait(step.ms),
  };
  actions[step.type]();
}

/** Returns what became of each request that reached a payer. */
function check(world: World) {
  const { in: payers, out: askers } = world.copies;
  return Object.keys(Object.assign({}, ...payers.map(({ requests }) => requests))).map((identifier) => {
    const paid = world.transactions.filter(
      (each) => each.identifier === identifier && each.state === 'mined',
    );
    expect(paid.slice(1).filter(({ warned }) => !warned)).toEqual([]);

    const requests = [...askers, ...payers].map((copy) => copy.requests[identifier]);
    const [state, ...others] = requests.map((request) => progressOf(request).state);
    expect(others).toEqual(others.map(() => state));

    // A restore can wipe out the only record of a payment, which then counts for the warning alone.
    const known = paid.filter(({ id }) =>
      requests.some((request) => claimsOf(request).some((claim) => claim.id === id)),
    );
    expect(state === 'done').toBe(known.length > 0);
    const surpluses = askers.map(({ requests }) =>
      surplusOf(requests[identifier] as Outgoing).map(({ id }) => id),
    );
    expect(surpluses[0]).toHaveLength(Math.max(known.length - 1, 0));
    expect(surpluses).toEqual(askers.map(() => surpluses[0]));
    return known.length > 1 ? 'paid twice' : state;
  });
}

test('no request is paid twice without a warning, and once all have met, all agree', () => {
  const seen = new Set();
  fc.assert(
    fc.property(steps, fc.subarray(['in', 'out'] as const), (all, doubled) => {
      const world = createWorld();
      // Second copies from the very start know of no request, and so carry no mark of a restore.
      for (const side of doubled) {
        world.backUp(world.copies[side][0]);
        world.restore(side, 1);
      }
      for (const step of all) take(world, step);
      world.settle();
      for (const outcome of check(world)) seen.add(outcome);
    }),
    { numRuns: 15 * fc.readConfigureGlobal().numRuns! },
  );
  // The runs are worth something only if they get everywhere.
  expect([...seen]).toEqual(
    expect.arrayContaining(['waiting', 'done', 'paid twice', 'refused', 'failed', 'expired', 'withdrawn']),
  );
});
