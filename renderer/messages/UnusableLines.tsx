import type { ReactNode } from 'react';
import { type LinkReading, reasonOf } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { count, t, translate } from '../language/t.ts';
import './unusable-lines.css';

const MAX_SHOWN = 50;
const MAX_LINE_LENGTH = 200;

export function UnusableLines({ lines }: { lines: LinkReading['unusable'] }): ReactNode {
  if (lines.length === 0) return null;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and the keyboard must be able to
    <ul className="unusable-lines prose" aria-label={t`Lines that could not be used`} tabIndex={0}>
      {lines.slice(0, MAX_SHOWN).map((unusable, index) => (
        <li key={index}>
          <span className="figures">{t`Line ${unusable.line}`}</span>
          <code className="truncate">{plainText(unusable.text.slice(0, MAX_LINE_LENGTH))}</code>
          <span className="unusable-reason">{plainText(translate(reasonOf(unusable)))}</span>
        </li>
      ))}
      {lines.length > MAX_SHOWN && (
        <li className="figures">{t`and ${count(lines.length - MAX_SHOWN, 'more line')}`}</li>
      )}
    </ul>
  );
}
