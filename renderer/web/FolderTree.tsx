import { ChevronDown, ChevronRight, Folder } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { FolderListing } from '../../common/api.ts';
import type { Outcome } from '../../common/errors.ts';
import { t, translate } from '../language/t.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { ErrorText } from '../ui/Field.tsx';
import { Modal } from '../ui/Modal.tsx';
import { request } from './request.ts';

interface Choice {
  chosen: string;
  choose(path: string): void;
}

function Branch({ name, path, ...choice }: FolderListing['folders'][number] & Choice): ReactNode {
  const [isOpen, setOpen] = useState(choice.chosen.startsWith(path));
  return (
    <li>
      <div className="folder-tree-row">
        <IconButton
          icon={isOpen ? ChevronDown : ChevronRight}
          label={t`Folders in ${name}`}
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        />
        <Button variant="quiet" icon={Folder} aria-pressed={choice.chosen === path} onClick={() => choice.choose(path)}>
          <bdi>{name}</bdi>
        </Button>
      </div>
      {isOpen && <Level path={path} {...choice} />}
    </li>
  );
}

function Level({ path, ...choice }: { path?: string } & Choice): ReactNode {
  const [listing, setListing] = useState<Outcome<FolderListing>>();
  useEffect(() => {
    void request<FolderListing>(`/folders?${new URLSearchParams(path ? { path } : {})}`).then(setListing);
  }, [path]);
  if (!listing) return null;
  if (!listing.ok) return <ErrorText text={translate(listing.error)} />;
  if (listing.data.folders.length === 0) return <p className="folder-tree-empty">{t`No folders inside`}</p>;
  return (
    <ul className="folder-tree">
      {listing.data.folders.map((folder) => (
        <Branch key={folder.path} {...folder} {...choice} />
      ))}
    </ul>
  );
}

export function FolderTree({
  startAt = '',
  answer,
}: {
  startAt?: string;
  answer(path: string | null): void;
}): ReactNode {
  const [chosen, choose] = useState(startAt);
  return (
    <Modal
      title={t`Choose a folder`}
      description={t`On the computer that runs Sluice.`}
      onClose={() => answer(null)}
      footer={
        <>
          <Button onClick={() => answer(null)}>{t`Cancel`}</Button>
          <Button variant="primary" disabled={!chosen} onClick={() => answer(chosen)}>
            {t`Choose`}
          </Button>
        </>
      }
    >
      <Level chosen={chosen} choose={choose} />
    </Modal>
  );
}
