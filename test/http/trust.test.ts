import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import fc from 'fast-check';
import { test as base, expect } from 'vitest';
import { Network } from '../../main/net/network.ts';
import { certificatesIn } from '../../main/net/tls/intermediates.ts';
import { mayBeIntermediate } from '../../main/net/tls/issuer-constraints.ts';
import { makeCertificate } from '../support/certificates.ts';
import { assertExit, assertFailed } from '../support/outcomes.ts';
import { startMicrosocks, startTinyproxy } from '../support/programs/proxies.ts';
import { SEEDED } from '../support/properties.ts';
import { fetchText, serveRaw } from '../support/raw-server.ts';
import { Rig } from '../support/rig.ts';

// One at a time: making keys and parsing roots block the thread, which would run other tests into their time limits.
const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's dependencies from this pattern
  rig: async ({}, use) => {
    const rig = new Rig();
    await use(rig);
    await rig.close();
  },
});

const sized = (body) =>
  `HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: ${body.length}\r\n\r\n${body.toString('latin1')}`;
const FILE = sized('hello');
const REFUSAL = { code: 'certificate' };

/** Certificates by name, under an authority called root. */
function authority(rig) {
  const openssl = (args) => execFileSync('openssl', args.split(' '), { cwd: rig.root, stdio: 'pipe' });
  const read = (name) => readFileSync(join(rig.root, name));
  const make = (name, { by, at, extensions = [], subject = name } = {}) => {
    const added = [...extensions, ...(at ? [`authorityInfoAccess=caIssuers;URI:${at}`] : [])].map(
      (one) => ` -addext ${one}`,
    );
    const key = `-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key`;
    openssl(
      `req -x509 ${key} -days 2 -subj /CN=${subject} -out ${name}.pem${by ? ` -CA ${by}.pem -CAkey ${by}.key` : ''}${added.join('')}`,
    );
  };
  make('root');
  const pkcs7 = (names) => `crl2pkcs7 -nocrl ${names.map((name) => `-certfile ${name}.pem`).join(' ')}`;
  const formats = {
    DER: (name) => openssl(`x509 -in ${name}.pem -outform der`),
    PEM: (...names) => Buffer.concat(names.map((name) => read(`${name}.pem`))),
    'PKCS#7': (...names) => openssl(`${pkcs7(names)} -outform der`),
    'PKCS#7 as PEM': (...names) => openssl(pkcs7(names)),
  };
  return {
    make,
    formats,
    publish: async (...names) => (await serveRaw(rig, sized(formats.PEM(...names)))).origin,
    network: (proxy = '') => new Network({ proxy, caFile: join(rig.root, 'root.pem') }),
    site(by, at, { sends = [], name = 'IP:127.0.0.1' } = {}) {
      make('site', { by, at, extensions: ['basicConstraints=CA:FALSE', `subjectAltName=${name}`] });
      return serveRaw(rig, FILE, { tls: { key: read('site.key'), cert: formats.PEM('site', ...sends) } });
    },
  };
}

test('SSL_CERT_FILE is trusted, for a server and for its HTTPS proxy', async ({ rig }) => {
  const tls = makeCertificate(rig.root);
  const [{ origin }, env] = [await serveRaw(rig, FILE, { tls }), { SSL_CERT_FILE: tls.caFile }];
  assertExit(await rig.get([`${origin}/a`], { env }), 0);
  assertExit(await rig.get([`${origin}/b`, '--proxy', (await startTinyproxy(rig, tls)).url()], { env }), 0);
});

test('in SSL_CERT_DIR, hashed names are trusted and no others', async ({ rig }) => {
  const tls = makeCertificate(rig.root);
  const [{ origin }, folder] = [await serveRaw(rig, FILE, { tls }), join(rig.root, 'store')];
  const env = {
    SSL_CERT_FILE: join(rig.root, 'missing'),
    SSL_CERT_DIR: [join(rig.root, 'missing'), folder].join(delimiter),
  };
  mkdirSync(folder);
  copyFileSync(tls.caFile, join(folder, 'ca.pem'));
  assertFailed(rig, await rig.get([origin], { env }), 'certificate');
  execFileSync('openssl', ['rehash', folder]);
  assertExit(await rig.get([origin], { env }), 0);
});

test.for(['DER', 'PEM', 'PKCS#7', 'PKCS#7 as PEM'])(
  'a missing intermediate is fetched once, as %s',
  async (format, { rig }) => {
    const ca = authority(rig);
    const extensions = [
      'basicConstraints=critical,CA:TRUE,pathlen:0',
      'keyUsage=critical,keyCertSign',
      'extendedKeyUsage=serverAuth',
    ];
    ca.make('middle', { by: 'root', extensions });
    const issuer = await serveRaw(rig, sized(ca.formats[format]('middle', 'root')));
    const [site, network] = [await ca.site('middle', issuer.origin), ca.network()];
    const replies = await Promise.all([1, 2, 3].map(() => fetchText(network, site.origin)));
    expect(replies.map(({ text }) => text)).toEqual(['hello', 'hello', 'hello']);
    expect([issuer.requests.length, site.requests.length]).toEqual([1, 3]);
  },
);

test('a longer chain is completed from where the server left off, through redirects and proxies', async ({ rig }) => {
  const ca = authority(rig);
  ca.make('upper', { by: 'root' });
  const moved = await serveRaw(
    rig,
    `HTTP/1.1 301\r\nLocation: ${await ca.publish('upper')}\r\nContent-Length: 0\r\n\r\n`,
  );
  ca.make('middle', { by: 'upper', at: moved.origin });
  ca.make('lower', { by: 'middle', at: await ca.publish('middle') });
  const { origin } = await ca.site('lower', undefined, { sends: ['lower'] });
  for (const proxy of ['', (await startTinyproxy(rig)).url(), (await startMicrosocks(rig)).url()]) {
    expect((await fetchText(ca.network(proxy), origin)).text).toBe('hello');
  }
});

test.for([
  ['is self-signed', [['issuer', {}]]],
  ["bears the trusted root's name", [['issuer', { subject: 'root' }]]],
  [
    'comes with an unknown root',
    [
      ['other', {}],
      ['issuer', { by: 'other' }],
    ],
  ],
  [
    'only claims to be from the trusted root',
    [
      ['other', { subject: 'root' }],
      ['issuer', { by: 'other' }],
    ],
  ],
  ['is only for e-mail', [['issuer', { by: 'root', extensions: ['extendedKeyUsage=emailProtection'] }]]],
  ['may not sign certificates', [['issuer', { by: 'root', extensions: ['keyUsage=digitalSignature'] }]]],
  ['has an unknown critical extension', [['issuer', { by: 'root', extensions: ['1.2.3.4=critical,DER:0500'] }]]],
  ['is no authority', [['issuer', { by: 'root', extensions: ['basicConstraints=CA:FALSE'] }]]],
  [
    'breaks a limit on path length',
    [
      ['other', { by: 'root', extensions: ['basicConstraints=CA:TRUE,pathlen:0'] }],
      ['issuer', { by: 'other' }],
    ],
  ],
  [
    'breaks a limit on names',
    [
      ['other', { by: 'root', extensions: ['nameConstraints=permitted;IP:10.0.0.0/255.0.0.0'] }],
      ['issuer', { by: 'other' }],
    ],
  ],
])('a fetched issuer that %s is not trusted', async ([, certificates], { rig }) => {
  const ca = authority(rig);
  for (const [name, options] of certificates) ca.make(name, options);
  const issuer = await serveRaw(rig, sized(ca.formats.PEM(...certificates.map(([name]) => name))));
  const [site, network] = [await ca.site('issuer', issuer.origin), ca.network()];
  for (let i = 0; i < 2; i++) await expect(fetchText(network, site.origin)).rejects.toMatchObject(REFUSAL);
  expect([issuer.requests.length > 0, site.requests.length]).toEqual([true, 0]);
});

test('a completed chain must still be for the host, in a tunnel too', async ({ rig }) => {
  const ca = authority(rig);
  ca.make('middle', { by: 'root' });
  const { origin } = await ca.site('middle', await ca.publish('middle'), { name: 'DNS:localhost' });
  for (const proxy of ['', (await startTinyproxy(rig)).url()]) {
    await expect(fetchText(ca.network(proxy), origin)).rejects.toThrow(/another host name/);
  }
});

test('the search stops after five files, and at an oversized one', async ({ rig }) => {
  const ca = authority(rig);
  ca.make('0', { by: 'root' });
  const huge = await serveRaw(rig, sized(ca.formats.PEM('0') + '\n'.repeat(200_000)));
  await expect(fetchText(ca.network(), (await ca.site('0', huge.origin)).origin)).rejects.toMatchObject(REFUSAL);
  for (let i = 1; i <= 5; i++) ca.make(`${i}`, { by: `${i - 1}`, at: await ca.publish(`${i - 1}`) });
  expect((await fetchText(ca.network(), (await ca.site('4', await ca.publish('4'))).origin)).text).toBe('hello');
  await expect(fetchText(ca.network(), (await ca.site('5', await ca.publish('5'))).origin)).rejects.toMatchObject(
    REFUSAL,
  );
});

test('the limits of a damaged certificate are read without an error, and no root is an intermediate', ({ rig }) => {
  const ca = authority(rig);
  ca.make('middle', { by: 'root', extensions: ['basicConstraints=CA:TRUE,pathlen:1'] });
  const [root, middle] = certificatesIn(ca.formats.PEM('root', 'middle'));
  expect([mayBeIntermediate(root, 0), mayBeIntermediate(middle, 1), mayBeIntermediate(middle, 2)]).toEqual([
    false,
    true,
    false,
  ]);
  fc.assert(
    fc.property(fc.nat(middle.raw.length - 1), fc.nat(255), (at, byte) => {
      for (const damaged of certificatesIn(Buffer.from(middle.raw).fill(byte, at, at + 1))) {
        expect(() => mayBeIntermediate(damaged, 0)).not.toThrow();
      }
    }),
    SEEDED,
  );
});

test('a damaged or oversized certificate file never throws or yields more than it held', ({ rig }) => {
  const files = Object.values(authority(rig).formats).map((format) => format('root'));
  const damage = fc.oneof(
    fc.uint8Array(),
    fc.constantFrom('0\x82\xff\xff0', '-----BEGIN X-----').map((unit) => Buffer.alloc(200_000, unit, 'latin1')),
  );
  fc.assert(
    fc.property(fc.constantFrom(...files), fc.nat(700), damage, (file, at, bytes) => {
      expect(
        certificatesIn(Buffer.concat([file.subarray(0, at), bytes, file.subarray(at + 1)])).length,
      ).toBeLessThanOrEqual(1);
    }),
    { ...SEEDED, numRuns: 200 },
  );
});
