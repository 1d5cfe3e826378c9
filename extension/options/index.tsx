import { createRoot } from 'react-dom/client';
import { msg } from '../../common/message.ts';
import { loadPageLanguage, text } from '../text.ts';
import { OptionsPage } from './OptionsPage.tsx';
import './options.css';

void loadPageLanguage().then(() => {
  document.title = text(msg`Sluice options`);
  createRoot(document.getElementById('root') as HTMLElement).render(<OptionsPage />);
});
