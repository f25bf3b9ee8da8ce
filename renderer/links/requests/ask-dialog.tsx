import { useState, type ReactNode } from 'react';
import { readAmount } from '../../../shared/amounts';
import type { Output } from '../../../shared/contract/client';
import type { Work } from '../../../shared/contract/content';
import type { LinkView } from '../../../shared/contract/links';
import type { RequestView } from '../../../shared/contract/requests';
import { formatDuration } from '../../../shared/format';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { useQuery } from '../../core/use-query';
import { WorkPicker } from '../../library/work-picker';
import { Dialog, FormDialog } from '../../ui/dialog';
import { SelectField, TextArea, TextField } from '../../ui/fields';
import { Notice } from '../../ui/status';
import { toast } from '../../ui/toasts';
import { AmountField, typedUnits } from '../../wallet/amount-field';
import { accountOption } from '../account-option';
import '../links.css';

const DAY = 86_400;
const LIFETIMES = [3600, DAY, 7 * DAY, 30 * DAY, 90 * DAY];

type Choice = Output<'requests.assets'>[number];

interface AskProps {
  kind: RequestView['kind'];
  link: LinkView;
  onClose: () => void;
}

const keyOf = ({ network, asset }: Choice): string => `${network.id} ${asset.id}`;

/** A call may carry nothing, where a payment may not. */
function unitsFor(kind: AskProps['kind'], typed: string, { asset }: Choice): bigint | undefined {
  if (kind === 'payment') return typedUnits(typed, asset);
  const reading = readAmount(typed.trim() || '0', asset.decimals, asset.symbol);
  return reading.kind === 'amount' ? reading.units : undefined;
}

function AskForm({
  kind,
  link,
  onClose,
  choices,
  first,
}: AskProps & { choices: Choice[]; first: Choice }): ReactNode {
  const [form, setForm] = useState({
    choice: keyOf(first),
    accountId: '',
    amount: '',
    memo: '',
    to: '',
    data: '',
    gasLimit: '',
    lifetime: String(7 * DAY),
  });
  const [work, setWork] = useState<Work | null>(null);
  const field = (name: keyof typeof form): { value: string; onChange: (value: string) => void } => ({
    value: form[name],
    onChange: (value) => setForm({ ...form, [name]: value }),
  });
  const choice = choices.find((each) => keyOf(each) === form.choice) ?? first;
  const networkId = choice.network.id;
  const accounts = useQuery('wallet.accounts', { networkId }, { enabled: kind === 'payment' }).data ?? [];
  const account = accounts.find(({ id }) => id === form.accountId) ?? accounts[0];
  const accountId = account?.id;
  const units = unitsFor(kind, form.amount, choice);

  const gasLimit = form.gasLimit.trim() || undefined;
  const isBadLimit = gasLimit !== undefined && !/^[1-9]\d{0,11}$/.test(gasLimit);

  async function ask(): Promise<void> {
    const which = { linkId: link.id, networkId, assetId: choice.asset.id };
    const terms = {
      ...which,
      amount: String(units),
      memo: form.memo.trim(),
      expiresInSeconds: Number(form.lifetime),
    };
    if (kind === 'account') await call('requests.askAccount', which);
    else if (kind === 'call')
      await call('requests.askCall', { ...terms, to: form.to, data: form.data, gasLimit });
    else await call('requests.askPayment', { ...terms, accountId, work: work ?? undefined });
    toast(link.near ? t('requests.ask.sent') : t('requests.ask.queued'));
  }

  const options = choices.map((each) => ({
    value: keyOf(each),
    label:
      kind === 'payment'
        ? t('requests.ask.assetOn', { symbol: each.asset.symbol, network: each.network.name })
        : each.network.name,
  }));
  const disabled =
    units === undefined || isBadLimit || (kind === 'call' && !(form.to.trim() && form.data.trim()));
  return (
    <FormDialog
      title={t(`requests.ask.titles.${kind}`, { name: link.name })}
      submitLabel={t('requests.ask.submit')}
      onSubmit={ask}
      disabled={disabled}
      onClose={onClose}
    >
      <SelectField
        label={kind === 'payment' ? t('requests.ask.currency') : t('requests.ask.network')}
        hint={!link.satchel && t('requests.ask.mainnetOnly')}
        options={options}
        {...field('choice')}
        value={keyOf(choice)}
      />
      {kind === 'call' && (
        <TextField label={t('requests.ask.contract')} dir="ltr" maxLength={256} {...field('to')} />
      )}
      {kind === 'call' && (
        <TextArea
          label={t('requests.ask.data')}
          hint={t('requests.ask.dataHint')}
          dir="ltr"
          {...field('data')}
        />
      )}
      {kind !== 'account' && (
        <>
          <AmountField
            label={kind === 'call' ? t('requests.ask.callAmount') : undefined}
            asset={choice.asset}
            {...field('amount')}
          />
          <TextField
            label={t('requests.ask.memo')}
            hint={t('requests.ask.memoHint')}
            maxLength={1000}
            {...field('memo')}
          />
          {kind === 'payment' && link.satchel && <WorkPicker value={work} onChange={setWork} />}
          <div className="link-fields">
            {kind === 'call' && (
              <TextField
                label={t('requests.ask.gasLimit')}
                inputMode="numeric"
                error={isBadLimit ? t('requests.ask.wholeNumber') : undefined}
                {...field('gasLimit')}
              />
            )}
            {accounts.length > 1 && (
              <SelectField
                label={t('requests.ask.account')}
                options={accounts.map(accountOption)}
                {...field('accountId')}
                value={accountId ?? ''}
              />
            )}
            <SelectField
              label={t('requests.ask.expiry')}
              options={LIFETIMES.map((seconds) => ({
                value: String(seconds),
                label: formatDuration(seconds),
              }))}
              {...field('lifetime')}
            />
          </div>
          {account?.watchOnly && <Notice tone="warning">{t('requests.watched.warning')}</Notice>}
        </>
      )}
    </FormDialog>
  );
}

/** Asks a linked wallet for a payment, a contract call or an address. */
export function AskDialog(props: AskProps): ReactNode {
  const { kind, link, onClose } = props;
  const { data: assets, error } = useQuery('requests.assets', { linkId: link.id });
  const history = useQuery('requests.list', { linkId: link.id, limit: 1 });
  if ((!assets && !error) || history.loading) return null;
  const choices = (assets ?? []).filter((choice, index, all) => {
    if (kind === 'call') return choice.calls;
    return kind === 'payment' || all.findIndex(({ network }) => network.id === choice.network.id) === index;
  });
  const last = history.data?.requests[0];
  const first =
    choices.find(({ network, asset }) => network.id === last?.network?.id && asset.id === last.asset?.id) ??
    choices[0];
  if (first) return <AskForm {...props} choices={choices} first={first} />;
  return (
    <Dialog
      title={t(`requests.ask.titles.${kind}`, { name: link.name })}
      description={!link.satchel && t('requests.ask.mainnetOnly')}
      error={error}
      onClose={onClose}
    >
      {!error && <Notice>{t('requests.ask.noAssets')}</Notice>}
    </Dialog>
  );
}
