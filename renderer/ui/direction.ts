export const textDirection = (): 'ltr' | 'rtl' => (document.documentElement.dir === 'rtl' ? 'rtl' : 'ltr');

/** A key's name, with the left and right arrows as `ArrowBack` and `ArrowForward`, which follow the text. */
export function logicalKey(key: string): string {
  if (key !== 'ArrowLeft' && key !== 'ArrowRight') return key;
  return (key === 'ArrowRight') === (textDirection() === 'ltr') ? 'ArrowForward' : 'ArrowBack';
}
