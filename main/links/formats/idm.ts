import { msg } from '../../../common/message.ts';
import type { Collector, Entry } from '../collector.ts';
import { fieldNamed, loginHeader, setField } from '../fields.ts';
import { linesOf } from '../lines.ts';

/** Internet Download Manager's .ef2 export: a link and its `key: value` lines, between `<` and `>`. */
export function readIdm(whole: string, found: Collector): void {
  let entry: Entry | undefined;
  const values = new Map<string, string>();
  const loseOpenEntry = (): void => entry && found.lose(entry.line, entry.url, msg`This IDM entry has no closing ">".`);
  for (const { line, text } of linesOf(whole)) {
    const trimmed = text.trim();
    if (trimmed === '<') {
      loseOpenEntry();
      entry = { line, url: '' };
      values.clear();
    } else if (!entry) found.skip(line, trimmed, msg`This line is outside the entries of the IDM export.`);
    else if (trimmed === '>') {
      const user = values.get('username');
      if (user) setField(entry, 'header', loginHeader(`${user}:${values.get('password') ?? ''}`));
      if (values.get('postdata'))
        found.lose(entry.line, entry.url, msg`This entry needs a POST, which Sluice cannot repeat.`);
      else found.add(entry);
      entry = undefined;
    } else if (entry.url) {
      const [key = ''] = trimmed.split(':', 1);
      const value = trimmed.slice(key.length + 1).trim();
      values.set(key.toLowerCase(), value);
      setField(entry, fieldNamed(key), value);
    } else entry = { line, url: trimmed };
  }
  loseOpenEntry();
}
