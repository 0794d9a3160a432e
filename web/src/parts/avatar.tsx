import type { CSSProperties, ReactNode } from 'react';
import type { Person } from '../../../src/client/index.ts';
import { charactersOf } from '../lib/characters.ts';

const GOLDEN_ANGLE = 137.508;
// The shapes that a tile can have, as SVG paths within a unit square.
const TILES = ['M0 0h1a1 1 0 01-1 1z', 'M0 0h1L0 1z', 'M0 0h1a.5.5 0 01-1 0z', 'M0 0h1v1a1 1 0 01-1-1z'];
const CORNERS = ['0 0', '1 0', '0 1', '1 1'];

/** A mosaic derived from the user id, so that copying someone's name does not copy their picture. Staff's has a ring. */
export function Avatar({ person: { id, displayName, deleted, role } }: { person: Person }): ReactNode {
  const [initial] = charactersOf(displayName.replace(/^[\p{Cf}\s]+/u, ''));
  const bits = Math.imul(id, 0x9e3779b1) >>> 12;
  const style = { '--hue': Math.round((id * GOLDEN_ANGLE) % 360), ...(deleted && { '--colourful': 0 }) };
  return (
    <span className="avatar" style={style as CSSProperties} data-role={role} aria-hidden="true">
      <svg viewBox="0 0 2 2" aria-hidden="true">
        {CORNERS.map((corner, index) => {
          const choice = bits >> (index * 4);
          const turn = `rotate(${((choice >> 2) % 4) * 90} .5 .5)`;
          return <path key={corner} d={TILES[choice % 4]} transform={`translate(${corner}) ${turn}`} />;
        })}
      </svg>
      <span data-initial={deleted ? '?' : initial} />
    </span>
  );
}
