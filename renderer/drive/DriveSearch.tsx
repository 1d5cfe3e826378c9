import { Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { t } from '../language/t.ts';
import { Checkbox } from '../ui/Choice.tsx';

const LONGEST_SEARCH = 1024;

/** Searches on Enter, since each search spends the user's API quota. Empty text ends the search. */
export function DriveSearch({ onSearch }: { onSearch(text: string, fullText: boolean): void }): ReactNode {
  const [text, setText] = useState('');
  const [fullText, setFullText] = useState(false);
  return (
    <>
      <div className="search">
        <Search size={15} />
        <input
          className="input"
          type="search"
          dir="auto"
          aria-label={t`Search Drive`}
          placeholder={t`Search Drive`}
          spellCheck={false}
          maxLength={LONGEST_SEARCH}
          value={text}
          onChange={({ target }) => {
            setText(target.value);
            if (target.value === '') onSearch('', fullText);
          }}
          onKeyDown={({ key, nativeEvent }) =>
            key === 'Enter' && !nativeEvent.isComposing && onSearch(text.trim(), fullText)
          }
        />
      </div>
      <Checkbox
        label={t`Contents too`}
        value={fullText}
        onChange={(isOn) => {
          setFullText(isOn);
          if (text.trim()) onSearch(text.trim(), isOn);
        }}
      />
    </>
  );
}
