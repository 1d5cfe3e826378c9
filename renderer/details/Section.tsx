import type { ReactNode } from 'react';

export function Section({ title, note, children }: { title: string; note?: string; children: ReactNode }): ReactNode {
  return (
    <section className="details-section">
      <div className="details-heading">
        <h3>{title}</h3>
        <span className="figures">{note}</span>
      </div>
      {children}
    </section>
  );
}
