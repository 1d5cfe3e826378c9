import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SluiceError } from '../../common/errors.ts';
import { MAX_LINKS, MAX_LIST_BYTES } from '../../common/limits.ts';
import { MAX_UNUSABLE } from '../../main/links/collector.ts';
import { readLinks } from '../../main/links/read-links.ts';
import { SEEDED } from '../support/properties.ts';
import { SAMPLES, sample } from './variants.ts';

const LINK = 'https://example.com/a';

async function expectReadOrRefused(input) {
  const outcome = await readLinks(input).catch((error) => error);
  if (outcome instanceof Error) expect(outcome).toBeInstanceOf(SluiceError);
  for (const { url, dir = 'a' } of outcome.links ?? []) {
    expect(url).toMatch(/^https?:\/\//);
    expect(dir).not.toMatch(/^\/|(^|\/)\.|[\\:]/);
  }
}

test('the longest list is read, and anything longer is refused', async () => {
  expect((await readLinks(`${LINK}\n`.repeat(MAX_LINKS))).links).toHaveLength(MAX_LINKS);
  await expect(readLinks(`${LINK}\n`.repeat(MAX_LINKS + 1))).rejects.toThrow('100,000 links');
  await expect(readLinks(`${LINK}[0-999999999][a-z]`)).rejects.toThrow('100,000 links');
  await expect(readLinks(new Uint8Array(MAX_LIST_BYTES + 1))).rejects.toThrow('50 MB');
  expect((await readLinks('gopher://example.com/\n'.repeat(5000))).unusable).toHaveLength(MAX_UNUSABLE);
});

test('long runs of one sign end in every format', { timeout: 120_000 }, async () => {
  for (const start of [
    '',
    LINK,
    `see ${LINK}`,
    '["a",',
    '<html>',
    'curl -H ',
    'Notes\nwget -O ',
    '<rss><item>',
    '<\n',
    '~~~\n',
    `url,name\n${LINK},`,
    `${LINK}\n out=`,
  ]) {
    for (const run of [' ', '\n', '.', 'a.', '[', '"', "'", ',', '\\', '<b>', '&a;', '@', '#']) {
      await expectReadOrRefused(`${start}${run.repeat(100_000)}x`);
    }
  }
});

test('damaged samples and random bytes are read or refused, and never leave the folder', async () => {
  const noise = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom(...'"\'\n\t,;[]{}<>\\^', '../', '\n dir=/'));
  const damaged = fc
    .tuple(
      fc.constantFrom(...Object.keys(SAMPLES), 'binary.webloc'),
      fc.array(fc.tuple(fc.nat(400), fc.nat(5), noise), { maxLength: 4 }),
    )
    .map(([name, edits]) =>
      edits.reduce(
        (bytes, [at, cut, text]) => Buffer.concat([bytes.subarray(0, at), Buffer.from(text), bytes.subarray(at + cut)]),
        sample(name),
      ),
    );
  await fc.assert(fc.asyncProperty(fc.oneof(damaged, fc.uint8Array()), expectReadOrRefused), {
    ...SEEDED,
    numRuns: 3000,
  });
});
