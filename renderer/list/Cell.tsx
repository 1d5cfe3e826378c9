// biome-ignore-all lint/a11y: rows are placed freely, which a table does not allow, and the grid holds the focus.
import type { ComponentProps, ReactNode } from 'react';

export const Cell = (props: ComponentProps<'div'>): ReactNode => <div role="gridcell" {...props} />;
