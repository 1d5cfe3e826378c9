import { createRoot } from 'react-dom/client';
import { loadPageLanguage } from '../text.ts';
import { Popup } from './Popup.tsx';
import { Question } from './Question.tsx';
import './popup.css';

const query = new URLSearchParams(location.search);
const root = createRoot(document.getElementById('root') as HTMLElement);

async function currentTab(): Promise<chrome.tabs.Tab | undefined> {
  // Opened as a page of its own, the popup is told which tab is meant.
  if (query.has('tab')) return chrome.tabs.get(Number(query.get('tab')));
  return (await chrome.tabs.query({ active: true, currentWindow: true }))[0];
}

void loadPageLanguage().then(async () => {
  if (query.has('question')) root.render(<Question downloadId={Number(query.get('question'))} />);
  else root.render(<Popup tab={await currentTab()} />);
});
