import { create } from 'zustand';

export interface Question {
  title: string;
  /** A file name, shown apart from the text so that its direction cannot disturb the sentence. */
  subject?: string;
  text: string;
  accept: string;
  decline: string;
}

export const useConfirm = create<{ pending: (Question & { answer(accepted: boolean): void }) | null }>(() => ({
  pending: null,
}));

export function confirm(question: Question): Promise<boolean> {
  useConfirm.getState().pending?.answer(false);
  return new Promise((resolve) => {
    const answer = (accepted: boolean): void => {
      useConfirm.setState({ pending: null });
      resolve(accepted);
    };
    useConfirm.setState({ pending: { ...question, answer } });
  });
}
