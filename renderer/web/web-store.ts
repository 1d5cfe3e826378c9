import { create } from 'zustand';

interface WebState {
  link: 'connecting' | 'live' | 'lost' | 'logged-out';
  /** The folder tree is open, and owes someone an answer. */
  folderQuestion: { startAt?: string; answer(path: string | null): void } | null;
}

export const useWeb = create<WebState>(() => ({ link: 'connecting', folderQuestion: null }));

export const askForFolder = (startAt?: string): Promise<string | null> =>
  new Promise((resolve) => {
    const answer = (path: string | null): void => {
      useWeb.setState({ folderQuestion: null });
      resolve(path);
    };
    useWeb.setState({ folderQuestion: { startAt, answer } });
  });
