import { expect, test } from 'vitest';
import { splitName } from '../../renderer/list/row-text.ts';

test.each([
  ['holiday-part07.zip', 'holiday-', 'part07.zip'],
  ['linux-6.1.tar.gz', 'linux-6.', '1.tar.gz'],
  ['report (final).pdf', 'report (final).', 'pdf'],
  ['年度报告.pdf', '年度报告.', 'pdf'],
  ['تقرير سنوي.pdf', 'تقرير سنوي', '.pdf'],
  ['README', 'README', ''],
])('%s is shortened between %s and %s', (name, head, tail) => {
  expect(splitName(name)).toEqual({ head, tail });
});
