import { CircleAlert, FolderOpen, LoaderCircle, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { plainText } from '../../common/format.ts';
import { t, translate } from '../language/t.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/Field.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { type Browsing, DriveRows } from './DriveRows.tsx';
import { emptyText, type Place } from './places.ts';
import { useListing } from './use-listing.ts';

interface DriveListingProps extends Browsing {
  account: string;
  place: Place;
  /** Called before the control that has the focus goes away. */
  holdFocus(): void;
}

export const Loading = (): ReactNode => (
  <p role="status" className="drive-loading">
    <LoaderCircle className="spinner" size={16} /> {t`Loading…`}
  </p>
);

export function DriveListing({ account, place, holdFocus, ...browsing }: DriveListingProps): ReactNode {
  const { items, next, isLoading, problem, loadMore } = useListing(account, place);
  const more = (
    <Button
      onClick={() => {
        holdFocus();
        loadMore();
      }}
    >
      {problem ? t`Try again` : t`Show more`}
    </Button>
  );

  if (items.length > 0) {
    return (
      <>
        <DriveRows items={items} {...browsing} />
        {next !== null && (
          <div className="drive-more">
            {problem && <ErrorText text={plainText(translate(problem))} />}
            {isLoading ? <Loading /> : more}
          </div>
        )}
      </>
    );
  }
  if (isLoading) return <Loading />;
  const isSearch = typeof place === 'object' && 'search' in place;
  return (
    <div role="alert" className="drive-state">
      {problem ? (
        <Placeholder
          icon={CircleAlert}
          tone="danger"
          title={t`This could not be listed`}
          text={plainText(translate(problem))}
        >
          {more}
        </Placeholder>
      ) : (
        <Placeholder icon={isSearch ? SearchX : FolderOpen} {...emptyText(place)} />
      )}
    </div>
  );
}
