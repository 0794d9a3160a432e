import { memo, type ReactNode, useState } from 'react';
import type { Card } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { formatDate } from '../../../lib/dates.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Username } from '../../../parts/person.tsx';
import { Button } from '../../../ui/controls/button.tsx';
import { Select } from '../../../ui/controls/select.tsx';
import { QrCode } from '../../../ui/display/qr-code.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { addressIn, fullNameOf, linkOf } from './wording.ts';
import './invites.css';

// Each QR code takes some milliseconds to draw, so thousands would freeze the page.
const CARDS_AT_ONCE = 100;

/** Put it directly into a `Page`, of which nothing else is then printed. */
export function CardSheet({ cards, children }: { cards: readonly Card[]; children?: ReactNode }): ReactNode {
  const [chosen, setChosen] = useState('0');
  const parts = Array.from({ length: Math.ceil(cards.length / CARDS_AT_ONCE) }, (_, part) => {
    const start = part * CARDS_AT_ONCE;
    const end = Math.min(start + CARDS_AT_ONCE, cards.length);
    return {
      value: String(start),
      label: t('Cards {first, number} to {last, number}', { first: start + 1, last: end }),
    };
  });
  const start = Number(chosen) < cards.length ? Number(chosen) : 0;
  const shown = cards.slice(start, start + CARDS_AT_ONCE);
  return (
    <>
      <section className="card stack" aria-label={t('Printing')}>
        <p>
          {t('Cut them out, and give each to its person. Whoever has a card can join under that name, once.')}
        </p>
        {parts.length > 1 && (
          <Select
            label={t('Print {count, number} at a time', { count: CARDS_AT_ONCE })}
            options={parts}
            value={String(start)}
            onChange={setChosen}
          />
        )}
        <Button look="primary" onClick={() => print()}>
          {t('Print {count, plural, one {# card} other {# cards}}', { count: shown.length })}
        </Button>
        {children}
      </section>
      <ul className="card-sheet" aria-label={t('Cards')}>
        {shown.map((card) => (
          <PrintedCard key={card.id} card={card} />
        ))}
      </ul>
    </>
  );
}

const PrintedCard = memo(function PrintedCard({ card }: { card: Card }): ReactNode {
  const { site } = useSession();
  const link = linkOf(card.code, card.link);
  return (
    <li>
      <div className="printed-card">
        <QrCode text={link} />
        <div>
          <p translate="no">
            <strong className="holder">
              <UserText>{fullNameOf(card)}</UserText>
            </strong>
            {card.group && <UserText>{card.group}</UserText>} <Username person={card} />
          </p>
          <p>
            {rich('Scan to join {site}, or go to {address} and type this invite code:', {
              site: <UserText>{site.name}</UserText>,
              address: <b translate="no">{addressIn(link)}</b>,
            })}
          </p>
          <code translate="no">{card.code}</code>
          <p>{t('Works until {date}.', { date: formatDate(card.dateExpires) })}</p>
        </div>
      </div>
    </li>
  );
});
