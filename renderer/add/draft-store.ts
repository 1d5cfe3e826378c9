import { create } from 'zustand';

/** The add dialog's text. It lives outside the dialog so that a drop can reach it. */
export const useDraft = create<{ text: string }>(() => ({ text: '' }));

export const setDraft = (text: string): void => useDraft.setState({ text });

export function appendToDraft(addition: string): void {
  const text = useDraft.getState().text.trimEnd();
  setDraft(text ? `${text}\n${addition}` : addition);
}
