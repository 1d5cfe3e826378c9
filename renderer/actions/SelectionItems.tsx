import { Fragment, type ReactNode } from 'react';
import { useClient } from '../bridge/client.ts';
import { EXTRACT_ACTIONS } from '../extract/extract-actions.ts';
import { t } from '../language/t.ts';
import { OFFER_ACTIONS } from '../picker/offer-actions.ts';
import { PLAY } from '../player/play-action.ts';
import { MenuItem, MenuSeparator } from '../ui/Menu.tsx';
import { VIDEO_ACTIONS } from '../video/video-actions.ts';
import { ACTIONS, perform, type RowAction } from './row-actions.ts';
import { useSelectedActions } from './use-selected-actions.ts';

const GROUPS: RowAction[][] = [
  [
    OFFER_ACTIONS.choose,
    OFFER_ACTIONS.savePage,
    PLAY,
    ACTIONS.open,
    ACTIONS.saveToDevice,
    ACTIONS.showInFolder,
    EXTRACT_ACTIONS.extract,
    EXTRACT_ACTIONS.cancel,
    ACTIONS.startNow,
    VIDEO_ACTIONS.stopRecording,
    ACTIONS.pause,
    ACTIONS.resume,
    ACTIONS.retry,
    VIDEO_ACTIONS.saveWithGaps,
    ACTIONS.again,
    VIDEO_ACTIONS.findVideo,
  ],
  [ACTIONS.toTop, ACTIONS.toBottom],
  [ACTIONS.details, VIDEO_ACTIONS.quality, ACTIONS.copy, ACTIONS.openPage, ACTIONS.replaceLink, ACTIONS.export],
  [ACTIONS.cancel, ACTIONS.remove, ACTIONS.trash],
];

/** What a menu offers for the selected rows. */
export function SelectionItems(): ReactNode {
  const client = useClient();
  const { ids, isOffered } = useSelectedActions();
  const groups = GROUPS.map((group) => group.filter(isOffered)).filter((group) => group.length > 0);
  return groups.map((group, index) => (
    <Fragment key={group[0]?.label}>
      {index > 0 && <MenuSeparator />}
      {group.map((action) => (
        <MenuItem
          key={action.label}
          icon={action.icon}
          isDanger={action === ACTIONS.trash}
          onSelect={() => perform(client, action, ids)}
        >
          {action === ACTIONS.copy && ids.length > 1 ? t`Copy links` : action.label}
        </MenuItem>
      ))}
    </Fragment>
  ));
}
