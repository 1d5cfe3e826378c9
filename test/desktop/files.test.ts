import { readFile, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { canRunCode, hasProgramName } from '../../main/desktop/files/can-run-code.ts';
import { InternetMarks, quarantineValue } from '../../main/desktop/files/internet-mark.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';

const dir = makeTempFolder();
afterAll(() => removeFolder(dir));

test('programs are known by name, whatever the case or what trails it', () => {
  const programs = ['a.exe', 'a.pdf.EXE', 'a.bat. ', 'a.lnk', 'a.command', 'a.AppImage', 'a.desktop', 'a.js', 'a.docm'];
  expect([...programs, 'a.exe.pdf', 'exe', 'a.tar.gz', 'a.mp4'].filter(hasProgramName)).toEqual(programs);
});

test.each([
  ['#!/bin/sh', true],
  ['\x7fELF', true],
  ['MZ\x90', true],
  ['\xcf\xfa\xed\xfe', true],
  ['# note\n[Desktop Entry]\nExec=true', true],
  ['%PDF-1.7', false],
  ['', false],
])('a file that starts with %j can run code: %s', async (start, verdict) => {
  await writeFile(join(dir, 'notes.txt'), start, 'latin1');
  expect(await canRunCode(join(dir, 'notes.txt'))).toBe(verdict);
});

// Outside Windows the stream is a file of that name.
test('the Windows mark names only the origin, and keeps the time of the file', async () => {
  const path = join(dir, 'a.zip');
  await writeFile(path, 'x');
  await utimes(path, 1000, 1000);
  const notices = [];
  const marks = new InternetMarks((message) => notices.push(message), 'win32');
  marks.add({ dir, name: 'moved.zip', url: 'https://example.com/' });
  marks.add({ dir, name: 'a.zip', url: 'https://me:secret@example.com:8443/s/secret/a.zip?token=secret#secret' });
  await marks.settled;
  expect(await readFile(`${path}:Zone.Identifier`, 'utf8')).toBe(
    '[ZoneTransfer]\r\nZoneId=3\r\nHostUrl=https://example.com:8443/\r\n',
  );
  expect([(await stat(path)).mtimeMs, notices]).toEqual([1_000_000, []]);
});

test('the macOS mark holds the time in hex seconds', () => {
  expect(quarantineValue(1_700_000_000_999, 'ab-cd')).toBe('0081;6553f100;Sluice;AB-CD');
});
