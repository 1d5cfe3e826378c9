import { create } from 'zustand';
import type { LinkPreview } from '../../common/downloads.ts';

/** Links that have been read, and where they came from. */
export interface LinkList {
  label: string;
  preview: LinkPreview;
  /** Set when it is short plain text, which can be edited in the dialog. */
  text?: string;
}

interface Draft {
  text: string;
  /** Files and long texts stay out of the text field, which would lose their options or take seconds to lay out. */
  lists: (LinkList & { key: number })[];
}

/** What the add dialog holds. It lives outside the dialog so that a drop can reach it. */
export const useDraft = create<Draft>(() => ({ text: '', lists: [] }));

let nextKey = 0;

export const setDraftText = (text: string): void => useDraft.setState({ text });

export const clearDraft = (): void => useDraft.setState({ text: '', lists: [] });

export function appendToDraft(list: LinkList): void {
  const { text, lists } = useDraft.getState();
  if (list.text === undefined) useDraft.setState({ lists: [...lists, { ...list, key: nextKey++ }] });
  else setDraftText(`${text.trimEnd()}\n${list.text}`.trimStart());
}

export const removeFromDraft = (key: number): void =>
  useDraft.setState(({ lists }) => ({ lists: lists.filter((list) => list.key !== key) }));
