import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import './placeholder.css';

interface PlaceholderProps {
  icon: LucideIcon;
  title: string;
  text: string;
  tone?: 'accent' | 'danger';
  children?: ReactNode;
}

export function Placeholder({ icon: Icon, title, text, tone = 'accent', children }: PlaceholderProps): ReactNode {
  return (
    <div className="placeholder">
      <div className="placeholder-icon" data-tone={tone}>
        <Icon size={28} />
      </div>
      <h2>{title}</h2>
      <p>{text}</p>
      {children}
    </div>
  );
}
