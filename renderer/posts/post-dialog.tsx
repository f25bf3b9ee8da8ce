import { Plus, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { PostForm } from '../../shared/contract/posts';
import type { AccountView } from '../../shared/contract/wallet';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { SelectField, TextField } from '../ui/fields';
import { Inline, Stack } from '../ui/layout';
import { Checkbox } from '../ui/toggles';
import { AmountField, typedUnits } from '../wallet/amount-field';
import { useReview } from '../wallet/confirm/use-review';
import { BLANK_PARTS, PartFields } from './part-fields';

function isBegun(part: PostForm): boolean {
  if (part.kind === 'text') return part.text.trim() !== '';
  return part.kind !== 'vote' || part.choice !== '';
}

/** Stays open behind the confirmation, so that Cancel there loses nothing that was typed. */
export function PostDialog({ account, onClose }: { account: AccountView; onClose: () => void }): ReactNode {
  const { networkId, id: accountId } = account;
  const [parts, setParts] = useState<PostForm[]>([BLANK_PARTS.text]);
  const [paying, setPaying] = useState({ on: false, to: '', typed: '', assetId: '' });

  const kinds = Object.values(BLANK_PARTS).map(({ kind }) => ({
    value: kind,
    label: t(`posts.form.kinds.${kind}.label`),
  }));
  const assets = account.balances.map(({ asset }) => asset);
  const asset = assets.find(({ id }) => id === paying.assetId) ?? assets[0];
  const hasData = parts.some(({ kind }) => kind === 'data');
  const pays = hasData && paying.on;
  const amount = asset && typedUnits(paying.typed, asset);
  const isReady = parts.every(isBegun) && (!pays || (amount !== undefined && paying.to.trim() !== ''));

  const payment = pays ? { to: paying.to, assetId: asset?.id, amount: String(amount) } : undefined;
  const order = { networkId, accountId, posts: parts, payment };
  const review = useReview({
    label: t('posts.form.review'),
    draft: isReady ? () => call('posts.draft', order) : undefined,
    onClose,
  });
  function edit(position: number, part: PostForm): void {
    setParts(parts.map((earlier, index) => (index === position ? part : earlier)));
    review.clearError();
  }

  return (
    <Dialog
      title={t('posts.form.title')}
      description={t('posts.form.description')}
      actions={review.actions}
      error={review.error}
      onSubmit={review.run}
      onClose={onClose}
    >
      {parts.map((part, position) => (
        <fieldset
          key={position}
          className="post-part"
          aria-label={t('posts.form.part', { position: position + 1 })}
        >
          <Stack gap={3}>
            <SelectField
              label={t('posts.form.kind')}
              hint={t(`posts.form.kinds.${part.kind}.hint`)}
              options={kinds}
              value={part.kind}
              onChange={(kind) => edit(position, BLANK_PARTS[kind])}
            />
            <PartFields networkId={networkId} value={part} onChange={(changed) => edit(position, changed)} />
            {parts.length > 1 && (
              <Inline justify="end">
                <Button
                  small
                  variant="quiet"
                  icon={Trash2}
                  onClick={() => setParts(parts.filter((_, index) => index !== position))}
                >
                  {t('posts.form.removePart')}
                </Button>
              </Inline>
            )}
          </Stack>
        </fieldset>
      ))}
      <Inline>
        <Button small icon={Plus} onClick={() => setParts([...parts, BLANK_PARTS.text])}>
          {t('posts.form.addPart')}
        </Button>
      </Inline>
      {hasData && (
        <Checkbox
          label={t('posts.form.withPayment')}
          checked={paying.on}
          onChange={(on) => setPaying({ ...paying, on })}
        />
      )}
      {pays && asset && (
        <>
          <TextField
            label={t('posts.form.payTo')}
            value={paying.to}
            onChange={(to) => setPaying({ ...paying, to })}
          />
          {assets.length > 1 && (
            <SelectField
              label={t('posts.form.asset')}
              options={assets.map(({ id, symbol }) => ({ value: id, label: symbol }))}
              value={asset.id}
              onChange={(assetId) => setPaying({ ...paying, assetId })}
            />
          )}
          <AmountField
            asset={asset}
            value={paying.typed}
            onChange={(typed) => setPaying({ ...paying, typed })}
          />
        </>
      )}
      {review.confirmation}
    </Dialog>
  );
}
