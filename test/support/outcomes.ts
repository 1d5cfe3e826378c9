import assert from 'node:assert/strict';
import type { ErrorCode } from '../../common/errors.ts';
import type { CliEvent, CliResult } from './cli.ts';
import { type Content, hashOf, hashOfFile } from './content.ts';
import { distinctBytes } from './distinct-bytes.ts';
import { HEAD_START, type Rig } from './rig.ts';
import type { TestServer } from './server.ts';

export const eventsOf = ({ events }: Pick<CliResult, 'events'>, kind: CliEvent['event']): CliEvent[] =>
  events.filter(({ event }) => event === kind);

export const notesOf = (result: CliResult): string =>
  eventsOf(result, 'note')
    .map(({ message }) => message)
    .join('\n');

export const problemOf = ({ events }: CliResult) => events.findLast(({ error }) => error)?.error;

function account({ code, events, stderr }: CliResult): string {
  const told = events.filter(({ event }) => event !== 'progress').slice(-6);
  return [`exit code ${code}`, ...told.map((event) => JSON.stringify(event)), stderr].join('\n');
}

export function assertExit(result: CliResult, code: number): void {
  assert.equal(result.code, code, `expected exit code ${code}, got ${account(result)}`);
}

/** The folder holds these files, byte for byte, and nothing else. */
export async function assertFolder(rig: Rig, expected: Record<string, Content>): Promise<void> {
  assert.deepEqual(rig.files(), Object.keys(expected).sort());
  for (const [name, content] of Object.entries(expected)) {
    assert.equal(await hashOfFile(rig.path(name)), hashOf(content), `${name} has the wrong bytes`);
  }
}

export async function assertSaved(rig: Rig, result: CliResult, content: Content, name = 'file.bin'): Promise<void> {
  assertExit(result, 0);
  await assertFolder(rig, { [name]: content });
}

/** It failed for a stated cause, one of `codes` if any are given, and no file has a final name. */
export function assertFailed(rig: Pick<Rig, 'files'>, result: CliResult, ...codes: ErrorCode[]): void {
  assertExit(result, 1);
  const code = problemOf(result)?.code ?? 'internal';
  const fits = codes.length > 0 ? codes.includes(code) : code !== 'internal';
  assert.ok(fits, `expected ${codes.join(' or ') || 'a known cause'}, got ${account(result)}`);
  assert.deepEqual(
    rig.files().filter((name) => !/\.part(\.sluice)?$/.test(name)),
    [],
  );
}

/** For servers too broken to owe a file: the right bytes or an honest failure. */
export async function assertNeverWrong(rig: Rig, result: CliResult, ...rightFiles: Content[]): Promise<void> {
  if (result.code !== 0) return assertFailed(rig, result);
  assert.deepEqual(rig.files(), ['file.bin']);
  const saved = await hashOfFile(rig.path());
  assert.ok(
    rightFiles.some((content) => hashOf(content) === saved),
    `a wrong file was reported complete: ${account(result)}`,
  );
}

export function assertDataKept(rig: Rig, name = 'file.bin'): void {
  assert.deepEqual(rig.files(), [`${name}.part`, `${name}.part.sluice`]);
}

/** Half of the head start is allowed for samples and for replies that were dropped early. */
export function assertResumed(server: TestServer, content: Content): void {
  const sent = distinctBytes(server.requests);
  assert.ok(sent <= content.size - HEAD_START / 2, `${sent} of ${content.size} bytes were fetched again`);
}
