import type { CSSProperties, ReactNode } from 'react';
import { UserText } from '../../../../ui/display/user-text.tsx';
import type { Bar, Measure } from './measures.ts';

interface IntervalChartProps {
  title: string;
  /** How to read it. */
  note: string;
  measures: Measure[];
}

/** For each measure, a bar for each arm. A bar stands under its figures, so the chart reads as a list too. */
export function IntervalChart({ title, note, measures }: IntervalChartProps): ReactNode {
  if (measures.length === 0) return null;
  return (
    <section className="card stack study-chart" aria-label={title}>
      <div>
        <h3>{title}</h3>
        <small>{note}</small>
      </div>
      <div className="study-measures">
        {measures.map((measure) => (
          <div key={measure.title}>
            <h4>
              <UserText>{measure.title}</UserText>
            </h4>
            <dl className="balance-bars" aria-label={measure.title}>
              {measure.bars.map((bar) => (
                <ArmBar key={bar.label} bar={bar} />
              ))}
            </dl>
          </div>
        ))}
      </div>
    </section>
  );
}

function ArmBar({ bar: { label, figure, details, length, low, high } }: { bar: Bar }): ReactNode {
  return (
    <div
      data-empty={!length || undefined}
      data-interval={low !== null || undefined}
      style={{ '--share': length, '--low': low, '--high': high } as CSSProperties}
    >
      <dt>
        <UserText>{label}</UserText>
      </dt>
      <dd>
        <strong>{figure}</strong>
      </dd>
      {details.map((detail) => (
        <dd key={detail} className="study-detail">
          {detail}
        </dd>
      ))}
    </div>
  );
}
