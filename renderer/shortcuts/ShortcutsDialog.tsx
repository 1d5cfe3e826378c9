import type { ReactNode } from 'react';
import type { CommandName } from '../../common/contract.ts';
import { useClient } from '../bridge/client.ts';
import { t, tAs } from '../language/t.ts';
import { closeDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';
import { Modal } from '../ui/Modal.tsx';
import './shortcuts.css';

const CTRL = tAs('key')`Ctrl`;
const SHIFT = tAs('key')`Shift`;
const SPACE = tAs('key')`Space`;
const DELETE = tAs('key')`Delete`;
const [CONTROL, ALT] = navigator.userAgent.includes('Mac') ? ['⌘', '⌥'] : [CTRL, tAs('key')`Alt`];

/** Keys of the desktop's menu need `openFile`, as any desktop command would do. */
const GROUPS: { title: string; shortcuts: [what: string, keys: string[], needs?: CommandName][] }[] = [
  {
    title: t`Anywhere`,
    shortcuts: [
      [t`Add links`, [CONTROL, 'N']],
      [t`Add copied links`, [CONTROL, 'V']],
      [t`Search`, [CONTROL, 'F']],
      [t`Select all`, [CONTROL, 'A']],
      [t`Details pane`, [CONTROL, 'I']],
      [t`Import a list`, [CONTROL, 'O'], 'openFile'],
      [t`Export the queue`, [CONTROL, SHIFT, 'E'], 'openFile'],
      [t`Pause all`, [CONTROL, SHIFT, 'P'], 'openFile'],
      [t`Resume all`, [CONTROL, SHIFT, 'R'], 'openFile'],
      [t`Settings`, [CONTROL, ',']],
      [t`These shortcuts`, [CONTROL, '/']],
    ],
  },
  {
    title: t`In the list`,
    shortcuts: [
      [t`Extend selection`, [SHIFT, '↑', '↓']],
      [t`Select or deselect`, [CTRL, SPACE]],
      [t`Pause or resume`, [SPACE]],
      [t`Open, or show details`, [tAs('key')`Enter`]],
      [t`Move in the queue`, [ALT, '↑', '↓']],
      [t`Move to top or bottom`, [ALT, tAs('key')`Home`, tAs('key')`End`]],
      [t`Copy link`, [CONTROL, 'C'], 'copyLinks'],
      [t`Remove from list`, [DELETE]],
      [t`Move to trash`, [SHIFT, DELETE], 'trashFiles'],
      [t`All actions`, [SHIFT, 'F10']],
    ],
  },
];

export function ShortcutsDialog(): ReactNode {
  const client = useClient();
  return (
    <Modal
      title={t`Keyboard shortcuts`}
      description={t`The arrows, Home, End and the page keys move through the list.`}
      onClose={closeDialog}
      footer={<Button onClick={closeDialog}>{t`Done`}</Button>}
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keys must be able to scroll it in a small window. */}
      <div className="shortcuts" tabIndex={0}>
        {GROUPS.map(({ title, shortcuts }) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl>
              {shortcuts
                .filter(([, , needs]) => !needs || client.has(needs))
                .map(([what, keys]) => (
                  <div key={what}>
                    <dt>{what}</dt>
                    <dd dir="ltr">
                      {keys.map((key) => (
                        <kbd key={key}>{key}</kbd>
                      ))}
                    </dd>
                  </div>
                ))}
            </dl>
          </section>
        ))}
      </div>
    </Modal>
  );
}
