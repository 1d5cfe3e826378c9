import type { ReactNode } from 'react';
import { Button } from '../ui/Button.tsx';
import { Modal } from '../ui/Modal.tsx';
import { Subject } from '../ui/Subject.tsx';
import { useConfirm } from './confirm-store.ts';

export function ConfirmDialog(): ReactNode {
  const question = useConfirm((state) => state.pending);
  if (!question) return null;
  return (
    <Modal
      role="alertdialog"
      title={question.title}
      description={
        <>
          {question.subject && <Subject name={question.subject} />}
          {question.text}
        </>
      }
      onClose={() => question.answer(false)}
      footer={
        <>
          <Button onClick={() => question.answer(false)}>{question.decline}</Button>
          <Button variant="danger" onClick={() => question.answer(true)}>
            {question.accept}
          </Button>
        </>
      }
    />
  );
}
