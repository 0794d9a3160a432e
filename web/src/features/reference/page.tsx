import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useMemo, useState } from 'react';
import { ToolPage } from '../../layout/page.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { Button } from '../../ui/controls/button.tsx';
import { Field } from '../../ui/controls/field.tsx';
import { NamedSchemasContext } from './fields.tsx';
import { indexOperations } from './filter.ts';
import { type Group, groupByTag } from './groups.ts';
import { INTRODUCTION_ID, Introduction } from './introduction.tsx';
import { type ApiDocument, documentQuery, operationsOf } from './openapi.ts';
import { OperationItem } from './operation-item.tsx';
import { useOpened } from './use-opened.ts';
import './page.css';
import './operation.css';
import './details.css';

export default function ReferencePage(): ReactNode {
  return (
    <ToolPage title="API reference">
      <Loaded query={useQuery(documentQuery)}>
        {(api) => (
          <NamedSchemasContext value={api.components.schemas}>
            <Reference api={api} />
          </NamedSchemasContext>
        )}
      </Loaded>
    </ToolPage>
  );
}

function Reference({ api }: { api: ApiDocument }): ReactNode {
  const [filter, setFilter] = useState('');
  const showAll = (): void => setFilter('');
  const opened = useOpened(showAll);
  const find = useMemo(() => indexOperations(operationsOf(api), api.components.schemas), [api]);
  const groups = groupByTag(api, find(filter));
  const count = groups.flatMap(({ operations }) => operations).length;
  return (
    <div className="reference">
      <div className="reference-side">
        <Field
          label="Filter"
          type="search"
          hint="A path, field, header, error code or word."
          autoCapitalize="none"
          spellCheck={false}
          value={filter}
          onChange={(event) => {
            setFilter(event.target.value);
            // On a desktop the filter stays in view while the page scrolls, so the first matches may be far above.
            scrollTo(0, 0);
          }}
        />
        <small role="status">{count === 1 ? '1 operation' : `${count} operations`}</small>
        <Index groups={groups} />
      </div>
      <div className="reference-main">
        {filter.trim() === '' && <Introduction api={api} />}
        {groups.map(({ id, name, operations }) => (
          <section key={id} id={id} className="reference-section">
            <h2>{name}</h2>
            <ul className="card reference-operations">
              {operations.map((operation) => (
                <OperationItem
                  key={operation.operationId}
                  operation={operation}
                  isOpen={opened.ids.includes(operation.operationId)}
                  onToggle={() => opened.toggle(operation.operationId)}
                />
              ))}
            </ul>
          </section>
        ))}
        {count === 0 && (
          <div className="card placeholder">
            <p>
              No operation matches “<span translate="no">{filter.trim()}</span>”.
            </p>
            <Button onClick={showAll}>Show all</Button>
          </div>
        )}
      </div>
    </div>
  );
}

function Index({ groups }: { groups: Group[] }): ReactNode {
  return (
    <nav className="reference-index" aria-label="Topics">
      <a href={`#${INTRODUCTION_ID}`}>Conventions</a>
      {groups.map(({ id, name, operations }) => (
        <a key={id} href={`#${id}`}>
          {name} <small>{operations.length}</small>
        </a>
      ))}
    </nav>
  );
}
