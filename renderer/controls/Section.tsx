import type { ReactElement, ReactNode } from 'react';

export function Section({
  title,
  closed,
  children,
}: {
  title: string;
  closed?: boolean;
  children: ReactNode;
}): ReactElement {
  return (
    <details className="section" open={!closed}>
      <summary>{title}</summary>
      <div className="section-body">{children}</div>
    </details>
  );
}
