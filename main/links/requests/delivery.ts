import type { Outbox } from '../transport/outbox';
import { isRequestType, REQUEST_TYPES } from '../wire/message-kinds';
import { RECENT_REQUESTS, type RequestStore } from './request-store';

interface Uses {
  requests: Pick<RequestStore, 'apply' | 'byIdentifier' | 'newest' | 'onChange'>;
  outbox: Pick<Outbox, 'drop' | 'onDelivery'>;
}

/** Keeps this wallet's own requests and their envelopes in step: each learns of the other's end. */
export function followDelivery({ requests, outbox }: Uses): void {
  requests.onChange(({ direction, linkId, terms, identifier, status }, before) => {
    if (direction === 'out' && before?.status.state === 'waiting' && status.state !== 'waiting')
      outbox.drop(linkId, { type: REQUEST_TYPES[terms.kind], identifier });
  });

  outbox.onDelivery(({ linkId, type, identifier, state }) => {
    if (state === 'sent') return;
    const named = requests.byIdentifier(linkId, 'out', identifier);
    if (isRequestType(type))
      for (const request of named)
        requests.apply(request, { type: state === 'delivered' ? 'delivered' : 'undelivered' });
    if (state !== 'delivered' || (type !== 'SATCHEL_WITHDRAW' && type !== 'SATCHEL_UNLINK')) return;
    for (const request of type === 'SATCHEL_WITHDRAW' ? named : requests.newest(RECENT_REQUESTS, linkId))
      if (request.direction === 'out') requests.apply(request, { type: 'withdrawal-heard' });
  });
}
