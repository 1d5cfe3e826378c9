import type { ReactNode } from 'react';
import type { LinkReading } from '../../common/downloads.ts';
import { countOf, plainText } from '../../common/format.ts';
import './unusable-lines.css';

const MAX_SHOWN = 50;
const MAX_LINE_LENGTH = 200;

export function UnusableLines({ lines }: { lines: LinkReading['unusable'] }): ReactNode {
  if (lines.length === 0) return null;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and the keyboard must be able to
    <ul className="unusable-lines prose" aria-label="Lines that could not be used" tabIndex={0}>
      {lines.slice(0, MAX_SHOWN).map(({ line, text, reason }, index) => (
        <li key={index}>
          <span className="figures">Line {line}</span>
          <code className="truncate">{plainText(text.slice(0, MAX_LINE_LENGTH))}</code>
          <span className="unusable-reason">{plainText(reason)}</span>
        </li>
      ))}
      {lines.length > MAX_SHOWN && <li className="figures">and {countOf(lines.length - MAX_SHOWN, 'more line')}</li>}
    </ul>
  );
}
