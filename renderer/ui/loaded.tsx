import type { ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import type { Query } from '../core/use-query';
import { Button } from './button';
import { ErrorNotice, Loading } from './status';

/** A query's data once it is there; until then a spinner, or what went wrong. */
export function Loaded<Data>({
  query,
  children,
}: {
  query: Query<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  if (query.error) {
    const retry = (
      <Button small onClick={query.refresh}>
        {t('common.retry')}
      </Button>
    );
    return <ErrorNotice error={query.error} actions={retry} />;
  }
  return query.data === undefined ? <Loading /> : children(query.data);
}
