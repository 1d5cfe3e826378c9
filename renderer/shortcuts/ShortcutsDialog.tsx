import type { ReactNode } from 'react';
import type { CommandName } from '../../common/contract.ts';
import { useClient } from '../bridge/client.ts';
import { closeDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';
import { Modal } from '../ui/Modal.tsx';
import './shortcuts.css';

const [CONTROL, ALT] = navigator.userAgent.includes('Mac') ? ['⌘', '⌥'] : ['Ctrl', 'Alt'];

/** Keys of the desktop's menu need `openFile`, as any desktop command would do. */
const GROUPS: Record<string, [what: string, keys: string, needs?: CommandName][]> = {
  Anywhere: [
    ['Add links', `${CONTROL} N`],
    ['Add copied links', `${CONTROL} V`],
    ['Search', `${CONTROL} F`],
    ['Select all', `${CONTROL} A`],
    ['Details pane', `${CONTROL} I`],
    ['Import a list', `${CONTROL} O`, 'openFile'],
    ['Export the queue', `${CONTROL} Shift E`, 'openFile'],
    ['Pause all', `${CONTROL} Shift P`, 'openFile'],
    ['Resume all', `${CONTROL} Shift R`, 'openFile'],
    ['Settings', `${CONTROL} ,`],
    ['These shortcuts', `${CONTROL} /`],
  ],
  'In the list': [
    ['Extend selection', 'Shift ↑ ↓'],
    ['Select or deselect', 'Ctrl Space'],
    ['Pause or resume', 'Space'],
    ['Open, or show details', 'Enter'],
    ['Move in the queue', `${ALT} ↑ ↓`],
    ['Move to top or bottom', `${ALT} Home End`],
    ['Copy link', `${CONTROL} C`, 'copyLinks'],
    ['Remove from list', 'Delete'],
    ['Move to trash', 'Shift Delete', 'trashFiles'],
    ['All actions', 'Shift F10'],
  ],
};

export function ShortcutsDialog(): ReactNode {
  const client = useClient();
  return (
    <Modal
      title="Keyboard shortcuts"
      description="The arrows, Home, End and the page keys move through the list."
      onClose={closeDialog}
      footer={<Button onClick={closeDialog}>Done</Button>}
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keys must be able to scroll it in a small window. */}
      <div className="shortcuts" tabIndex={0}>
        {Object.entries(GROUPS).map(([title, shortcuts]) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl>
              {shortcuts
                .filter(([, , needs]) => !needs || client.has(needs))
                .map(([what, keys]) => (
                  <div key={what}>
                    <dt>{what}</dt>
                    <dd>
                      {keys.split(' ').map((key) => (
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
