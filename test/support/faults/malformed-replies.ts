const OK = 'HTTP/1.1 200 OK';
const LENGTH = 'Content-Length: 5';
const CHUNKED = 'Transfer-Encoding: chunked';

const reply = (lines: string[], body = 'hello'): string => [...lines, '', body].join('\r\n');
const withStatus = (line: string): string => reply([line, LENGTH]);
const withHeader = (line: string): string => reply([OK, 'Server: a', line, LENGTH]);
const withLength = (line: string): string => reply([OK, 'Server: a', line]);
const chunks = (body: string, ...lines: string[]): string => reply([OK, CHUNKED, ...lines], body);
const HELLO = '5\r\nhello\r\n0\r\n\r\n';

/** Each carries "hello" and says where it ends. */
export const MALFORMED: Record<string, string> = {
  'bare line feeds': withStatus(OK).replaceAll('\r', ''),
  'doubled carriage returns': withStatus(OK).replaceAll('\r', '\r\r'),
  'a bare carriage return between headers': withLength(`X: y\r${LENGTH}`),
  'blank lines first': `\r\n\n${withStatus(OK)}`,
  'a byte order mark first': withStatus(`\xef\xbb\xbf${OK}`),
  'a status in lower case': withStatus('http/1.1 200 ok'),
  'an ICY status': withStatus('ICY 200 OK'),
  'a status without a version': withStatus('HTTP 200 OK'),
  'a status without a code': withStatus('HTTP/1.1 OK'),
  'a status of HTTP/2': withStatus('HTTP/2 200'),
  'a status of HTTP/1.2': withStatus('HTTP/1.2 200 OK'),
  'blanks in the status': withStatus('HTTP/1.1   200\tOK'),
  'a reason joined to the code': withStatus('HTTP/1.1 200OK'),
  'a control byte in the reason': withStatus('HTTP/1.1 200 O\x01K'),
  'a repeated status line': withHeader(OK),
  'a control byte in a value': withHeader('X: a\x01\x7f\0b'),
  'a control byte in a cookie': withHeader('Set-Cookie: a=\x01'),
  'a folded header': withHeader('X: a\r\n\tb'),
  'a blank before the first header': reply([OK, ' X: y', LENGTH]),
  'a line of blanks': withHeader('  '),
  'a junk line': withHeader('Warning in line 3'),
  'a blank in a name': withHeader('Cache Control: no'),
  'a name that is not ASCII': withHeader('Gr\xf6\xdfe: 1'),
  'no name': withHeader(': y'),
  'a blank before the colon': withLength('Content-Length : 5'),
  'an indented length': withLength(` ${LENGTH}`),
  'a folded length': withLength('Content-Length:\r\n 5'),
  'a repeated length': withHeader(LENGTH),
  'a list of equal lengths': withLength('Content-Length: 5, 05'),
  'a length with a sign': withLength('Content-Length: +5'),
  'a length with a unit': withLength('Content-Length: 5 bytes'),
  'a length with a semicolon': withLength('Content-Length: 5;'),
  'an empty length beside a real one': withHeader('Content-Length:'),
  'the identity coding': withHeader('Transfer-Encoding: identity'),
  'an unknown coding': withHeader('Transfer-Encoding: binary'),
  'surplus bytes': `${withStatus(OK)}<!-- 0.02 s -->`,
  'a second reply': withStatus(OK) + reply([OK, LENGTH], 'wrong'),
  'a sloppy 100 first': `HTTP/1.1 100\n\n${withStatus(OK)}`,
  'a length beside chunks': chunks(HELLO, 'Content-Length: 3'),
  'chunked twice': chunks(HELLO, CHUNKED),
  'chunks with bare line feeds': chunks(HELLO.replaceAll('\r', '')),
  'blanks around a chunk size': chunks(' 5 \t\r\nhello\r\n0 \r\n\r\n'),
  'words after a chunk size': chunks('5 bytes\r\nhello\r\n0\r\n\r\n'),
  'surplus after chunks': chunks(`${HELLO}\r\n`),
};

/** Each carries "hello", and is valid or ends with its connection. */
export const UNUSUAL: Record<string, string> = {
  'no reason': withStatus('HTTP/1.1 200'),
  '100 and 103 first': `HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n${withStatus(OK)}`,
  'chunk extensions and trailers': chunks('002;a="b\r\nhe\r\n3\r\nllo\r\n0\r\nX: y\r\njunk\r\n\r\n'),
  'no blank line after the last chunk': chunks('5\r\nhello\r\n0\r\n'),
  'a length of -1': withLength('Content-Length: -1'),
  'a length of "unknown"': withLength('Content-Length: unknown'),
};

export const REFUSED: Record<string, string> = {
  'conflicting lengths': withHeader('Content-Length: 4'),
  'a list of conflicting lengths': withLength('Content-Length: 5, 4'),
  'a conflicting length with a blank before its colon': withHeader('Content-Length : 4'),
  'a length in another notation': withLength('Content-Length: 1e3'),
  'a length that overflowed': withLength('Content-Length: -2147483000'),
  'a length beyond any file': withLength(`Content-Length: ${'9'.repeat(30)}`),
  'a cut body': withLength('Content-Length: 6'),
  'a cut body whose length lacks its colon': withLength('Content-Length 6'),
  'a cut head': `${OK}\r\nServer: a\r\n`,
  'no last chunk': chunks('5\nhello\n'),
  'a cut chunk size': chunks('5\r\nhello\r\n0'),
  'a chunk longer than its size': chunks('4\r\nhello\r\n0\r\n\r\n'),
  'a chunk size with 0x': chunks('0x5\r\nhello\r\n0\r\n\r\n'),
  'a compressed transfer': reply([OK, 'Transfer-Encoding: gzip, chunked'], HELLO),
  'an error without a code': withStatus('HTTP/1.1 Not Found'),
  'a switch of protocol': withStatus('HTTP/1.1 101 Switching Protocols'),
  'no head': 'hello\r\n',
};
