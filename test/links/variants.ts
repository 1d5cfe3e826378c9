import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';

export const sample = (name) => readFileSync(new URL(`../fixtures/lists/${name}`, import.meta.url));

const FIRST = 'https://example.com/a.zip';
export const SECOND = 'https://example.com/caf%C3%A9.zip?x=1,2&y=3';
const bare = [{ url: FIRST }, { url: SECOND }];
const described = [{ url: FIRST, name: 'one.zip', checksum: `sha256:${'ab'.repeat(32)}` }, { url: SECOND }];

export const SAMPLES = {
  'plain.txt': bare,
  'notes.md': bare,
  'page.html': bare,
  'curl.txt': bare,
  'list.json': described,
  'sheet.csv': described,
  'sheet.tsv': described,
  'aria2.txt': described,
  'files.meta4': described,
  'link.url': [{ url: SECOND }],
  'xml.webloc': [{ url: SECOND }],
};

const EDITS = {
  clean: (text) => text,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no last line end': (text) => text.trimEnd(),
  'empty rows': (text) => `\n \n${text.replace(/(?<!\\)\n/g, '\n\n')}`,
  capitals: (text) => text.replace(/https:\/\/example\.com|url|name|sha-?256|out=/gi, (word) => word.toUpperCase()),
  'non-breaking spaces': (text) => text.replace(/(?<!\\|,|\{|\[|\}|\]|")\n/g, '\u00a0\n'),
  'zero-width spaces': (text) => text.replaceAll('example', '\u200bexam\u200dple'),
  'smart quotes': (text, name) =>
    /json|md|html|curl/.test(name) ? text.replace(/"(.*?)"/g, '“$1”').replace(/'(.*?)'/g, '‘$1’') : text,
  title: (text, name) => (/txt|sv$/.test(name) ? `My downloads, March\n\n${text}` : text),
  semicolons: (text, name) => (name === 'sheet.csv' ? `;;\n${text.replace(/,(?!2)/g, ';')};;\n` : text),
};
const ENCODINGS = ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be', 'windows-1252'];

/** A sample as people and programs might have saved it: every edit in every encoding that can hold it. */
export function* variantsOf(name) {
  for (const [edit, change] of Object.entries(EDITS)) {
    const text = change(sample(name).toString(), name);
    for (const encoding of ENCODINGS) {
      const isUnicode = encoding.startsWith('utf');
      if (!isUnicode && edit === 'zero-width spaces') continue;
      for (const addBOM of isUnicode ? [false, true] : [false]) {
        yield {
          label: `${name}, ${edit}, ${encoding}${addBOM ? ' with a mark' : ''}`,
          bytes: iconv.encode(text, encoding, { addBOM }),
        };
      }
    }
  }
}
