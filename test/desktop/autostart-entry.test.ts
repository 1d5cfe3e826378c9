import { expect, test } from 'vitest';
import { autostartEntry } from '../../main/desktop/preferences/autostart-entry.ts';

test.each([
  ['/opt/Sluice/sluice', '/opt/Sluice/sluice'],
  ["/my apps/it's", `"/my apps/it's"`],
  ['$a `b` "c"', '"\\\\$a \\\\`b\\\\` \\\\"c\\\\""'],
  ['a\\b', '"a\\\\\\\\b"'],
  ['100%u', '"100%%u"'],
  ['a\nHidden=true', '"a\\nHidden=true"'],
])('%j stays one argument', (argument, written) => {
  expect(autostartEntry([argument, '--hidden']).split('\n')).toContain(`Exec=${written} --hidden`);
});
