import { expect, test } from 'vitest';
import { CookieFile } from '../../main/net/credentials/cookie-file.ts';
import { Credentials } from '../../main/net/credentials/credentials.ts';
import { parseNetrc } from '../../main/net/credentials/netrc.ts';
import { parseChallenges } from '../../main/net/http/challenges.ts';
import { digestAuthorization, strongestDigest } from '../../main/net/http/digest-auth.ts';

test('Digest takes the strongest algorithm, and answers as in RFC 7616, 3.9.1', () => {
  const offer = (algorithm) =>
    `Digest realm="http-auth@example.org", qop="auth, auth-int", algorithm=${algorithm}, nonce="7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v"`;
  const challenge = strongestDigest(
    parseChallenges(`Negotiate abc==, ${offer('MD5')}, ${offer('SHA-256')}, ${offer('X')}`),
  );
  const login = { user: 'Mufasa', password: 'Circle of Life' };
  expect(
    digestAuthorization(challenge, login, '/dir/index.html', 1, 'f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ'),
  ).toContain('response="753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"');
});

test('.netrc may have comments, macros, quotes and a cut last line', () => {
  const text =
    '# machine no\nmachine A.test login ann password #1\nmacdef x\nmachine no\n\ndefault\r\n password "a \\"b" login';
  expect(parseNetrc(text)).toEqual([{ machine: 'a.test', login: 'ann', password: '#1' }, { password: 'a "b' }]);
});

test.for([
  ['http://a.test/', 'wide=1; own=2'],
  ['https://a.test/', 'wide=1; own=2; secure=3'],
  ['http://a.test:81/dir/x', 'deep=4; wide=1; own=2'],
  ['http://a.test/directory', 'wide=1; own=2'],
  ['http://x.y.a.test/', 'wide=1'],
  ['http://nota.test/', ''],
  ['http://a.test.example/', ''],
])('a cookie file gives %s "%s"', ([url, header]) => {
  const lines = [
    '.a.test TRUE / FALSE 0 wide 1',
    '#HttpOnly_a.test FALSE / FALSE 4000000000 own 2',
    'a.test FALSE / TRUE 0 secure 3',
    'a.test FALSE /dir FALSE 0 deep 4',
    'a.test FALSE / FALSE 1 expired 5',
    '.test TRUE / FALSE 0 everyone 6',
  ];
  const file = new CookieFile(lines.join('\r\n').replaceAll(' ', '\t'), 'cookies.txt');
  expect(file.cookiesFor(new URL(url)).join('; ')).toBe(header);
});

test.for([
  ['sftp://a.test/x', 'saved'],
  ['sftp://ann@a.test/x', 'saved'],
  ['sftp://ann:own@a.test/x', 'own'],
  ['sftp://bob@a.test/x', ''],
  ['sftp://a.test:2222/x', undefined],
  ['ftp://a.test/x', undefined],
])('with a login saved for sftp://a.test, %s gets the password %s', async ([link, password]) => {
  const credentials = new Credentials();
  credentials.saved.logins.set('sftp://a.test', async () => ({ user: 'ann', password: 'saved' }));
  expect((await credentials.loginFor(new URL(link), new URL(link)))?.password).toBe(password);
});
