import { msg } from '../../../common/message.ts';
import type { Collector, Entry } from '../collector.ts';
import { addTo, loginHeader, setField } from '../fields.ts';
import { looksLikeLink } from '../url.ts';
import { optionsIn, PROGRAMS } from './command-options.ts';
import { type Command, commandsIn } from './shell-words.ts';

/** These describe the browser's own request. Sent again, they would fetch a part of the file, or nothing. */
const NOT_REPLAYED = /^\s*(?::|(?:range|if-[\w-]+|accept-encoding|content-length|connection|host|te)\s*:)/i;

const BEFORE_PROGRAM = /^(?:[$!%>{(]|sudo|nohup|time|do|then|else|\w+=.*)$/;

/** What the rest of the text tells about a command. */
interface Script {
  variables: Set<string>;
  /** It feeds its commands from a here-document, whose lines are the links. */
  hasInlineList: boolean;
}

/** Queries hold words such as `$filter` too. */
const usesVariable = (url: string, { variables }: Script): boolean =>
  /^\$|\$[{(]/.test(url) || [...url.matchAll(/\$(\w+)/g)].some(([, name = '']) => variables.has(name));

function readCommand(program: string, { line, words, isCut }: Command, script: Script, found: Collector): void {
  const syntax = PROGRAMS[program];
  if (!syntax) return;
  const others = new Map<string, string>();
  const shared: Entry = { line, url: '' };
  const [urls, names, data]: [string[], string[], string[]] = [[], [], []];
  let method = '';
  let isQuery = false;
  for (const [option, value] of optionsIn(words, syntax)) {
    // Browsers escape the brackets that curl would take for a pattern.
    if (option === 'url') urls.push(value.replace(/\\([[\]{}])/g, '$1'));
    else if (option === 'output') names.push(/^-$|^\/dev\/|\$/.test(value) ? '' : value);
    else if (option === 'output-dir') shared.dir = value.includes('$') ? '' : value;
    else if (option === 'request') method = value.toUpperCase();
    else if (option === 'get') isQuery = true;
    else if (option === 'user') addTo(shared, 'headers', loginHeader(value));
    else if (option === 'oauth2-bearer') addTo(shared, 'headers', `authorization: Bearer ${value}`);
    else if (option === 'header' && !NOT_REPLAYED.test(value))
      setField(shared, option, value.replace(/^([\w-]+);$/, '$1:'));
    // A cookie without `=` names a file, which a list may not read.
    else if (option === 'cookie' && value.includes('=')) setField(shared, option, value);
    else if (option === 'checksum' || option === 'referer' || option === 'user-agent') setField(shared, option, value);
    else if (option === 'data-urlencode')
      data.push(value.replace(/(?<=^[^=]*=).*/s, (text) => new URLSearchParams({ v: text }).toString().slice(2)));
    else if (/^(?:data|form|json$|upload-file$)/.test(option)) data.push(value);
    else others.set(option, value);
  }
  if (others.has('login'))
    addTo(shared, 'headers', loginHeader(`${others.get('login')}:${others.get('password') ?? ''}`));
  const [first = program] = urls;
  if (isCut) found.lose(line, first, msg`This command has a quote that is never closed.`);
  else if ((method !== '' && method !== 'GET') || (data.length > 0 && !isQuery)) {
    found.lose(
      line,
      first,
      msg`This command sends a POST or another request that is not a GET, which Sluice cannot repeat.`,
    );
  } else if (others.has('recursive'))
    found.lose(line, first, msg`This command copies a whole folder. Add its link as a folder.`);
  else if (urls.some((url) => usesVariable(url, script)))
    found.lose(line, first, msg`This link holds a shell variable, which Sluice does not fill in.`);
  else if (urls.length === 0) {
    if (!script.hasInlineList) found.lose(line, first, msg`This command has no link.`);
  } else if (program === 'aria2c' && (others.get('force-sequential') ?? 'false') === 'false')
    found.add({ ...shared, url: first, mirrors: urls.slice(1), name: names.at(-1) });
  else {
    const query = data.join('&');
    for (const [index, url] of urls.entries()) {
      found.add({ ...shared, url: query ? url + (url.includes('?') ? '&' : '?') + query : url, name: names[index] });
    }
  }
}

/** curl, wget and aria2c commands for bash or cmd, as browsers copy them or a script holds them. */
export function readCommands(text: string, found: Collector): void {
  const variables = new Set<string>();
  for (const [, set, looped] of text.matchAll(/(?:^|export )[ \t]{0,20}(\w{1,60})=|\b(?:for|read(?: -r)?) (\w+)/gm))
    variables.add(set ?? looped ?? '');
  const script = { variables, hasInlineList: /<<-? ?['"]?\w/.test(text) };
  const isProgram = /^\s*(?:#!|@echo)/i.test(text);
  for (const command of commandsIn(text)) {
    const [first = '', ...words] = command.words.slice(
      Math.max(
        0,
        command.words.findIndex((word) => !BEFORE_PROGRAM.test(word)),
      ),
    );
    const program = /^!?(?:[\w./]*\/)?(curl|wget|aria2c)2?(?:\.exe)?$/i.exec(first.slice(0, 100))?.[1]?.toLowerCase();
    if (program && !looksLikeLink(first)) readCommand(program, { ...command, words }, script, found);
    else if (command.isCut) found.lose(command.line, '', msg`A quote is never closed, so the rest was not read.`);
    else {
      // In a script, the links of `echo` or `git clone` are no downloads.
      const isListed = !isProgram || looksLikeLink(first);
      for (const url of command.words.filter(looksLikeLink)) {
        if (isListed) found.add({ line: command.line, url });
        else found.skip(command.line, url, msg`This link is not in a curl, wget or aria2c command.`);
      }
    }
  }
}
