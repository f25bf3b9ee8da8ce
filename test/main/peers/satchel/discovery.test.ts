import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startCli } from '../../../support/commands';
import { tempDir } from '../../../support/core';
import { canMakeNamespaces, makeComputer, makeLan, type Computer } from '../../../support/namespaces';
import { waitForTransfer } from '../../../support/peers';
import { readTree, writeTree } from '../../../support/trees';
import { dropIncoming, makeNetwork, startSatchel } from '../lan';

const aFile = () => join(writeTree(tempDir(), { 'a.txt': 'hello' }), 'a.txt');

const BROWSE = `
import json, queue, zeroconf
found, listener = queue.Queue(), zeroconf.Zeroconf()
zeroconf.ServiceBrowser(listener, '_satchel._tcp.local.', handlers=[lambda name, **_: found.put(name)])
info = listener.get_service_info('_satchel._tcp.local.', found.get(timeout=40), timeout=40000)
print(json.dumps([info.name, info.server, info.port, info.parsed_addresses(), info.properties[b'id'].decode()]))`;

/** Multicasts one response, from the address `from`, with another implementation's encoder. */
function announce(computer: Computer, from: string, id: string, addresses: string[]) {
  const script = `
import socket, zeroconf
info = zeroconf.ServiceInfo('_satchel._tcp.local.', 'B._satchel._tcp.local.', 27810, properties={'id': '${id}'},
  server='b.local.', parsed_addresses=${JSON.stringify(addresses)})
packet = zeroconf.DNSOutgoing(0x8400)
for record in [info.dns_pointer(), info.dns_service(), info.dns_text(), *info.dns_addresses()]:
  packet.add_answer_at_time(record, 0)
out = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
out.bind(('${from}', 0))
out.sendto(packet.packets()[0], ('224.0.0.251', 5353))`;
  return python(computer, script);
}

const python = (computer: Computer, script: string) =>
  computer.sh(`/usr/bin/python3 - <<'END'\n${script}\nEND`);

describe.runIf(canMakeNamespaces())('in network namespaces', () => {
  test('peers on two subnets are found and reached beside a VPN, and again after an address changes', async () => {
    const [a, b] = await makeNetwork(2);
    const [c, otherLan] = [await makeComputer(onTestFinished), await makeLan(onTestFinished)];
    otherLan.plug(a, '192.168.7.1/24', 'eth1');
    otherLan.plug(c, '192.168.7.2/24');
    (await makeLan(onTestFinished)).plug(a, '10.99.0.2/24', 'vpn0');
    a.sh('ip route add default via 10.99.0.1 dev vpn0');
    const [ana, ben, cleo] = await Promise.all([
      startSatchel(a, 'Ana'),
      startSatchel(b, 'Ben'),
      startSatchel(c, 'Cleo'),
    ]);
    await ana.sees('Ben', 'Cleo');
    await cleo.sees('Ana');
    await waitForTransfer(ana, (await ana.send('Cleo', aFile())).id, 'done');

    b.sh('ip address flush dev eth0');
    await ben.sees();
    b.sh('ip address add 10.1.0.77/24 dev eth0');
    await expect
      .poll(ana.near)
      .toContainEqual(expect.objectContaining({ name: 'Ben', address: '10.1.0.77' }));
    await waitForTransfer(ana, (await ana.send('Ben', aFile())).id, 'done');
    expect(readTree(ben.into)).toEqual({ 'a.txt': 'hello' });

    await cleo.stop('SIGKILL');
    await ana.sees('Ben');
  });

  test('zeroconf sees our service under a name of our own; --interface keeps it off the others', async () => {
    const [a, b] = await makeNetwork(2);
    const loopbackOnly = startCli(['receive', '--into', tempDir(), '--name', 'Hidden', '--port', '4000'], {
      prefix: a.prefix,
    });
    await Promise.all([loopbackOnly.waitForLine(), startSatchel(a, 'Ana’s 2.0')]);
    const [name, server, port, addresses, id] = JSON.parse(python(b, BROWSE));
    expect([name, server, id].join('\n')).toMatch(
      /^Ana’s 2-0 \w+\._satchel\._tcp\.local\.\nsatchel-\w+\.local\.\n[0-9a-f]{64}$/,
    );
    expect(server).not.toBe(`${hostname()}.local.`);
    expect([port, addresses]).toEqual([27810, ['10.1.0.1']]);
    expect(a.sh('ss -Hltn sport = 4000')).toMatch(/^LISTEN.* 127\.0\.0\.1:4000 .*\n$/);
  });

  test('without multicast a device is added by address, and a dead address holds up no good one', async () => {
    const [a, b, c] = await makeNetwork(3);
    // Neither hears the other, and only what the third computer says gets through.
    for (const computer of [a, b]) dropIncoming(computer, 'udp dport 5353 ip saddr != 10.1.0.3');
    const [ana, ben] = await Promise.all([startSatchel(a, 'Ana'), startSatchel(b, 'Ben')]);
    expect(await ana.call('peers.diagnose')).toMatchObject({
      heard: [],
      interfaces: [{ name: 'lo' }, { name: 'eth0', address: '10.1.0.1' }],
    });
    const { id } = await ana.call('peers.add', { address: '10.1.0.2' });
    await waitForTransfer(ana, (await ana.send('Ben', aFile())).id, 'done');
    await ben.sees('Ana');

    const cleo = await startSatchel(a, 'Cleo');
    dropIncoming(c, 'tcp dport 27810');
    dropIncoming(b, 'ip daddr 10.1.0.100');
    b.sh('ip address add 10.1.0.100/24 dev eth0');
    announce(c, '10.1.0.3', id, ['10.1.0.100', '10.1.0.2']);
    // The dead address comes first and swallows packets for as long as a dial lasts.
    await expect
      .poll(cleo.near)
      .toContainEqual(expect.objectContaining({ name: 'Ben', address: '10.1.0.2' }));
  });

  test('a device whose first packets are lost is found; one that is heard but unreachable is explained', async () => {
    const [a, b] = await makeNetwork(2);
    const ana = await startSatchel(a, 'Ana');
    const heal = [a, b].map((computer) => dropIncoming(computer, 'iifname eth0'));
    const ben = await startSatchel(b, 'Ben');
    expect(await ben.near()).toEqual([]);
    heal.forEach((undo) => undo());
    await ben.sees('Ana');
    await ana.sees('Ben');

    await ben.stop();
    a.sh(
      `nft 'add table inet wall; add chain inet wall out { type filter hook output priority 0; }; add rule inet wall out tcp dport 27810 reject with tcp reset'`,
    );
    dropIncoming(a, 'tcp dport 27810');
    await startSatchel(b, 'Cleo');
    const heard = async () => (await ana.call('peers.diagnose')).heard;
    await expect
      .poll(heard)
      .toContainEqual(expect.objectContaining({ name: 'Cleo', outcome: 'unreachable' }));
    expect(await ana.near()).toEqual([]);
  });
});
