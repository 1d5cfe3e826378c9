import { TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { plainText } from '../../common/format.ts';
import { useClient } from '../bridge/client.ts';
import { t, translate } from '../language/t.ts';
import { useService } from '../state/service-store.ts';
import { IconButton } from '../ui/Button.tsx';
import './messages.css';

export function Notices(): ReactNode {
  const client = useClient();
  const notices = useService((state) => state.notices);
  return (
    <div className="notices">
      {notices.map((notice) => (
        <div key={notice.id} className="message notice" data-tone="warning" role="alert">
          <TriangleAlert size={16} />
          <p className="message-body prose">{plainText(translate(notice))}</p>
          <IconButton icon={X} label={t`Dismiss`} onClick={() => client.run('dismissNotice', { id: notice.id })} />
        </div>
      ))}
    </div>
  );
}
