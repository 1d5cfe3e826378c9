// One client's session, which any server of aria2's protocol can be put through.
import Aria2 from 'aria2';
import { waitFor } from '../support/wait-for.ts';

export async function playSession({ port, secret, dir, origin, checksum, overSocket }) {
  const client = new Aria2({ host: '127.0.0.1', port, secret });
  const listener = new Aria2({ host: '127.0.0.1', port, secret });
  const heard = [];
  for (const name of ['Start', 'Pause', 'Stop', 'Complete', 'Error']) {
    listener.on(`onDownload${name}`, ([{ gid }]) => heard.push([gid, name]));
  }
  await listener.open();
  await listener.call('getVersion');
  if (overSocket) await client.open();

  /** `shapes` must agree in their keys' types, and `facts` exactly. */
  const shapes = {};
  const facts = {};
  const names = new Map();
  const call = (...args) => client.call(...args);
  const refusal = (promise) =>
    promise.then(
      () => 'accepted',
      ({ code }) => code,
    );
  const add = async (name, path, options) => {
    const gid = await call('addUri', [origin + path], { dir, out: name, ...options });
    names.set(gid, name);
    return gid;
  };
  const named = (list) => list.map(({ gid }) => names.get(gid));
  const until = (gid, wanted, notification) =>
    waitFor(`${names.get(gid)} to be ${wanted}`, async () => {
      const status = await call('tellStatus', gid);
      const isHeard = heard.some(([about, name]) => about === gid && name === notification);
      return status.status === wanted && (wanted !== 'active' || Number(status.downloadSpeed) > 0) && isHeard && status;
    });

  shapes.version = await call('getVersion');
  facts.global = await call('changeGlobalOption', {
    'max-concurrent-downloads': '1',
    'max-overall-download-limit': '9M',
  });
  const options = await call('getGlobalOption');
  facts.globalOptions = [
    options['max-concurrent-downloads'],
    options['max-overall-download-limit'],
    options.dir === dir,
  ];

  const done = await add('done.bin', '/small', {
    checksum,
    referer: 'http://page.test/',
    header: ['X-One: 1', 'Cookie: a=b'],
  });
  shapes.complete = await until(done, 'complete', 'Complete');
  const { totalLength, completedLength, errorCode, bitfield, files } = shapes.complete;
  facts.complete = [
    totalLength,
    completedLength,
    errorCode,
    bitfield,
    files[0].path === `${dir}/done.bin`,
    /^[\da-f]{16}$/.test(done),
  ];
  shapes.error = await until(await add('missing.bin', '/missing', { header: 'X-One: 1' }), 'error', 'Error');
  facts.errorCode = shapes.error.errorCode;

  const slow = await add('slow.bin', '/slow');
  shapes.active = await until(slow, 'active', 'Start');
  const [a, , c] = [await add('a', '/slow'), await add('b', '/slow'), await add('c', '/slow', { pause: 'true' })];
  shapes.waiting = await call('tellStatus', a);
  facts.keys = await call('tellStatus', c, ['status', 'completedLength']);
  facts.moves = [
    await call('changePosition', c, 0, 'POS_SET'),
    await call('changePosition', a, 5, 'POS_CUR'),
    await call('changePosition', c, -1, 'POS_END'),
  ];
  for (const [offset, count] of [
    [0, 9],
    [1, 1],
    [-1, 2],
    [-2, 9],
    [7, 1],
  ])
    facts[`waiting ${offset} ${count}`] = named(await call('tellWaiting', offset, count));
  facts.active = named(await call('tellActive', ['gid']));
  shapes.stat = await call('getGlobalStat');
  facts.stat = [shapes.stat.numActive, shapes.stat.numWaiting, shapes.stat.numStopped];
  shapes.files = await call('getFiles', slow);
  shapes.uris = await call('getUris', slow);
  facts.option = [
    await call('changeOption', slow, { 'max-download-limit': '1M' }),
    (await call('getOption', slow))['max-download-limit'],
  ];
  facts.refusals = await Promise.all(
    [
      call('unpause', slow),
      call('pause', done),
      call('removeDownloadResult', slow),
      call('tellStatus', '0123456789abcdef'),
      call('noSuchMethod'),
    ].map(refusal),
  );

  facts.pauseAll = await call('forcePauseAll');
  shapes.paused = await until(slow, 'paused', 'Pause');
  facts.unpause = (await call('unpause', slow)) === slow;
  await until(slow, 'active', 'Start');
  await waitFor('a second start', () => heard.filter(([gid, name]) => gid === slow && name === 'Start').length === 2);
  facts.remove = (await call('remove', slow)) === slow;
  shapes.removed = await until(slow, 'removed', 'Stop');
  facts.stopped = [named(await call('tellStopped', 0, 9)), named(await call('tellStopped', -1, 2))];
  facts.multicall = (
    await client.multicall([
      ['tellStatus', done, ['status']],
      ['pause', done],
    ])
  ).map((entry) => entry.code ?? entry);
  facts.cleared = [
    await call('removeDownloadResult', done),
    await call('purgeDownloadResult'),
    await call('tellStopped', 0, 9),
    await call('saveSession'),
  ];
  facts.wrongSecret = await new Aria2({ host: '127.0.0.1', port, secret: 'wrong' })
    .call('getVersion')
    .catch(({ code, message }) => [code, message]);
  facts.heard = heard.map(([gid, name]) => `${names.get(gid)} ${name}`).filter((line) => line.includes('.bin'));
  const methods = await client.listMethods();

  await listener.close();
  if (overSocket) await client.close();
  return { shapes, facts, methods };
}
