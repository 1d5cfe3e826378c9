import { RadioGroup } from 'radix-ui';
import { type ReactNode, useRef, useState } from 'react';
import { t } from '../language/t.ts';
import { logicalKey } from '../ui/direction.ts';
import { Breadcrumbs } from './Breadcrumbs.tsx';
import { DriveListing } from './DriveListing.tsx';
import type { Picking } from './DriveRows.tsx';
import { DriveSearch } from './DriveSearch.tsx';
import { type Crumb, ROOTS, type Root } from './places.ts';

const topOf = (root: Root): Crumb => ({ name: ROOTS[root].name, place: root });

/** One account's Drive. */
export function DriveBrowser({ account, ...picking }: Picking & { account: string }): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const [root, setRoot] = useState<Root>('my-drive');
  const [trail, setTrail] = useState([topOf(root)]);
  const start = trail[0]?.place;
  const place = trail.at(-1)?.place ?? root;
  const isSearching = start !== root;

  const holdFocus = (): void => frame.current?.focus();
  function goTo(next: Crumb[]): void {
    if (next.length === trail.length || next.length === 0) return;
    holdFocus();
    setTrail(next);
  }
  const goUp = (): void => goTo(trail.slice(0, -1));
  function search(text: string, fullText: boolean): void {
    if (text) setTrail([{ name: t`Results for “${text}”`, place: { search: text, fullText } }]);
    else if (isSearching) setTrail([topOf(root)]);
  }

  return (
    <>
      <div className="drive-bar">
        <RadioGroup.Root
          className="segments"
          aria-label={t`Place`}
          value={isSearching ? '' : root}
          onValueChange={(chosen) => {
            setRoot(chosen as Root);
            setTrail([topOf(chosen as Root)]);
          }}
        >
          {Object.entries(ROOTS).map(([value, { name }]) => (
            <RadioGroup.Item key={value} value={value}>
              {name}
            </RadioGroup.Item>
          ))}
        </RadioGroup.Root>
        <DriveSearch onSearch={search} />
      </div>
      <Breadcrumbs trail={trail} goTo={goTo} />
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it has the focus only while it has no rows. */}
      <div
        ref={frame}
        className="drive-frame"
        tabIndex={-1}
        onKeyDown={({ key }) => (logicalKey(key) === 'ArrowBack' || key === 'Backspace') && goUp()}
      >
        <DriveListing
          key={JSON.stringify(place)}
          {...picking}
          account={account}
          place={place}
          holdFocus={holdFocus}
          open={({ name, link }) => goTo([...trail, { name, place: { folder: link } }])}
          goUp={goUp}
        />
      </div>
    </>
  );
}
