import { CloudOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { start } from '../app/start.tsx';
import { t } from '../language/t.ts';
import { FolderTree } from './FolderTree.tsx';
import { httpBridge } from './http-bridge.ts';
import { Login } from './Login.tsx';
import { useWeb } from './web-store.ts';
import './web.css';
import './touch.css';
import './phone.css';

/** What a browser needs around the window. */
function Surroundings(): ReactNode {
  const { link, folderQuestion } = useWeb();
  if (link === 'logged-out') return <Login />;
  return (
    <>
      {link === 'lost' && (
        <div role="status" className="reconnecting">
          <CloudOff size={16} />
          {t`The server does not answer. Reconnecting…`}
        </div>
      )}
      {folderQuestion && <FolderTree {...folderQuestion} />}
    </>
  );
}

export function startWeb(): void {
  const bridge = httpBridge();
  createRoot(document.body.appendChild(document.createElement('div'))).render(<Surroundings />);
  let hasStarted = false;
  useWeb.subscribe(({ link }) => {
    // The window must not show what it knew to whoever comes next.
    if (hasStarted && link === 'logged-out') location.reload();
    if (hasStarted || link !== 'live') return;
    hasStarted = true;
    start(bridge);
  });
}
