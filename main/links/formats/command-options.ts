import { looksLikeLink } from '../url.ts';

interface Syntax {
  shortWithValue: RegExp;
  longWithValue: RegExp;
  /** The options that matter, under curl's long names where it has one. */
  aliases: Record<string, string>;
}

const LOGIN = { 'http-user': 'login', 'ftp-user': 'login', 'http-password': 'password', 'ftp-password': 'password' };

export const PROGRAMS: Record<string, Syntax> = {
  curl: {
    shortWithValue: /[HbuAeoXdFTxUCcDEKmrwYyz]/,
    longWithValue:
      /^(?:header|cookie(?:-jar)?|user(?:-agent)?|referer|output(?:-dir)?|request|data.*|json|form.*|upload-file|url|oauth2-bearer|(?:pre)?proxy(?:-user|-header)?|doh-url|range|continue-at|retry(?:-delay)?|max-time|connect-timeout|limit-rate|cacert|cert|key|resolve|write-out)$/,
    aliases: {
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
    },
  },
  wget: {
    shortWithValue: /[OPUoaeiBtTwQlARDIXn]/,
    longWithValue:
      /^(?:header|referer|user-agent|(?:\w+-)?(?:user|password|passwd)|output-\w+|directory-prefix|method|(?:post|body)-\w+|(?:load|save)-cookies|input-file|base|execute)$/,
    aliases: {
      ...LOGIN,
      O: 'output',
      'output-document': 'output',
      P: 'output-dir',
      'directory-prefix': 'output-dir',
      U: 'user-agent',
      user: 'login',
      'http-passwd': 'password',
      method: 'request',
      'post-data': 'data',
      'post-file': 'data',
      r: 'recursive',
      m: 'recursive',
      mirror: 'recursive',
    },
  },
  aria2c: {
    shortWithValue: /[odUilsjxkmtTMuO]/,
    longWithValue: /^(?:header|referer|user-agent|\w+-(?:user|passwd|proxy)|out|dir|checksum|load-cookies|input-file)$/,
    aliases: {
      ...LOGIN,
      o: 'output',
      out: 'output',
      d: 'output-dir',
      dir: 'output-dir',
      U: 'user-agent',
      'http-passwd': 'password',
      'ftp-passwd': 'password',
      Z: 'force-sequential',
    },
  },
};

/** Pairs of a long option name and its value. An argument counts as `url`, and `> file` as `output`. */
export function* optionsIn(words: string[], syntax: Syntax): Generator<[string, string]> {
  const named = (option: string): string => (Object.hasOwn(syntax.aliases, option) && syntax.aliases[option]) || option;
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? '';
    if (word.startsWith('--')) {
      const [option = ''] = word.slice(2).split('=', 1);
      const isNext = !word.includes('=') && syntax.longWithValue.test(option);
      yield [named(option), isNext ? (words[++index] ?? '') : word.slice(option.length + 3)];
    } else if (word.startsWith('-')) {
      const at = word.search(syntax.shortWithValue);
      for (const letter of new Set(word.slice(1, at < 0 ? undefined : at))) yield [named(letter), ''];
      if (at > 0) yield [named(word.charAt(at)), word.slice(at + 1) || (words[++index] ?? '')];
    } else if (/^>[^>&]*$/.test(word) && syntax === PROGRAMS.curl)
      yield ['output', word.slice(1) || (words[++index] ?? '')];
    else if (looksLikeLink(word) || /^\$.*\//.test(word)) yield ['url', word];
  }
}
