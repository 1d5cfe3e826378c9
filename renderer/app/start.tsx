import { followLanguage } from '../language/follow-language.ts';
import '../styles/tokens.css';
import '../styles/base.css';
import '../styles/language.css';
import { Direction } from 'radix-ui';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import type { Bridge } from '../../common/contract.ts';
import { ClientContext, createClient } from '../bridge/client.ts';
import { followService } from '../bridge/follow-service.ts';
import { shareSubscription } from '../bridge/share-subscription.ts';
import { serviceMirror } from '../state/service-store.ts';
import { keepListCurrent } from '../state/visible-store.ts';
import { textDirection } from '../ui/direction.ts';
import { App } from './App.tsx';

export function start(source: Bridge): void {
  const bridge = shareSubscription(source);
  const root = document.getElementById('root');
  if (!root) throw new Error('The page has no root element.');
  keepListCurrent();
  followLanguage();
  followService(bridge, serviceMirror);
  createRoot(root).render(
    <StrictMode>
      <ClientContext value={createClient(bridge)}>
        <Direction.Provider dir={textDirection()}>
          <App />
        </Direction.Provider>
      </ClientContext>
    </StrictMode>,
  );
}
