import type { Collector, Entry } from '../collector.ts';
import { addTo, loginHeader, setField } from '../fields.ts';
import { looksLikeLink } from '../url.ts';
import { type Command, commandsIn } from './shell-words.ts';

const SHORT: Record<string, string> = {
  H: 'header',
  b: 'cookie',
  u: 'user',
  A: 'user-agent',
  e: 'referer',
  o: 'output',
  X: 'request',
  d: 'data',
  F: 'form',
  T: 'upload-file',
  G: 'get',
};
const SHORT_WITH_VALUE = /[HbuAeoXdFTxUCcDEKmrwYyz]/;
const LONG_WITH_VALUE =
  /^(?:header|cookie(?:-jar)?|user(?:-agent)?|referer|output(?:-dir)?|request|data.*|json|form.*|upload-file|url|oauth2-bearer|(?:pre)?proxy(?:-user|-header)?|doh-url|range|continue-at|retry(?:-delay)?|max-time|connect-timeout|limit-rate|cacert|cert|key|resolve|write-out)$/;
/** These describe the browser's own request. Sent again, they would fetch a part of the file, or nothing. */
const NOT_REPLAYED = /^\s*(?::|(?:range|if-[\w-]+|accept-encoding|content-length|connection|host|te)\s*:)/i;

/** Pairs of a long option name and its value. An argument counts as `url`. */
function* optionsIn(words: string[]): Generator<[string, string]> {
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? '';
    if (word.startsWith('--')) yield [word.slice(2), LONG_WITH_VALUE.test(word.slice(2)) ? (words[++index] ?? '') : ''];
    else if (word.startsWith('-')) {
      const at = word.search(SHORT_WITH_VALUE);
      if (word.slice(0, at < 0 ? undefined : at).includes('G')) yield ['get', ''];
      if (at > 0) yield [SHORT[word.charAt(at)] ?? '', word.slice(at + 1) || (words[++index] ?? '')];
    } else if (looksLikeLink(word)) yield ['url', word];
  }
}

function readCommand({ line, words, isCut }: Command, found: Collector): void {
  const shared: Entry = { line, url: '' };
  const [urls, names, data]: [string[], string[], string[]] = [[], [], []];
  let method = '';
  let isQuery = false;
  for (const [option, value] of optionsIn(words)) {
    // Browsers escape the brackets that curl would take for a pattern.
    if (option === 'url') urls.push(value.replace(/\\([[\]{}])/g, '$1'));
    else if (option === 'output') names.push(value === '-' ? '' : value);
    else if (option === 'output-dir') shared.dir = value;
    else if (option === 'request') method = value.toUpperCase();
    else if (option === 'get') isQuery = true;
    else if (option === 'user') addTo(shared, 'headers', loginHeader(value));
    else if (option === 'oauth2-bearer') addTo(shared, 'headers', `authorization: Bearer ${value}`);
    else if (option === 'header' && !NOT_REPLAYED.test(value))
      setField(shared, option, value.replace(/^([\w-]+);$/, '$1:'));
    // A cookie without `=` names a file, which a list may not read.
    else if (option === 'cookie' && value.includes('=')) setField(shared, option, value);
    else if (option === 'referer' || option === 'user-agent') setField(shared, option, value);
    else if (option === 'data-urlencode')
      data.push(value.replace(/(?<=^[^=]*=).*/s, (text) => new URLSearchParams({ v: text }).toString().slice(2)));
    else if (/^(?:data|form|json$|upload-file$)/.test(option)) data.push(value);
  }
  const [first = 'curl'] = urls;
  if (isCut) found.lose(line, first, 'This curl command has a quote that is never closed.');
  else if ((method !== '' && method !== 'GET') || (data.length > 0 && !isQuery)) {
    found.lose(
      line,
      first,
      'This command sends a POST or another request that is not a GET, which Sluice cannot repeat.',
    );
  } else if (urls.length === 0) found.lose(line, first, 'This curl command has no link.');
  else {
    const query = data.join('&');
    for (const [index, url] of urls.entries()) {
      found.add({ ...shared, url: query ? url + (url.includes('?') ? '&' : '?') + query : url, name: names[index] });
    }
  }
}

/** A browser's "Copy as cURL", for bash or cmd. */
export function readCurl(text: string, found: Collector): void {
  for (const command of commandsIn(text)) {
    const [program = '', ...rest] = command.words.slice(command.words[0] === '$' ? 1 : 0);
    if (/^curl(?:\.exe)?$/i.test(program)) readCommand({ ...command, words: rest }, found);
    else if (command.isCut) found.lose(command.line, '', 'A quote is never closed, so the rest was not read.');
    else for (const url of command.words.filter(looksLikeLink)) found.add({ line: command.line, url });
  }
}
