import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { plainText } from '../../common/format.ts';
import { t } from '../language/t.ts';
import type { Crumb } from './places.ts';

export function Breadcrumbs({ trail, goTo }: { trail: Crumb[]; goTo(trail: Crumb[]): void }): ReactNode {
  return (
    <nav className="drive-trail" aria-label={t`Path`}>
      {trail.map(({ name }, index) => (
        <span key={index}>
          {index > 0 && <ChevronRight size={14} />}
          <button
            type="button"
            className="truncate"
            aria-current={index === trail.length - 1 && 'location'}
            onClick={() => goTo(trail.slice(0, index + 1))}
          >
            <bdi>{plainText(name)}</bdi>
          </button>
        </span>
      ))}
    </nav>
  );
}
