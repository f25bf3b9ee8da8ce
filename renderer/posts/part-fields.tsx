import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PostForm } from '../../shared/contract/posts';
import { t } from '../../shared/messages/translate';
import { useQuery } from '../core/use-query';
import { Button, IconButton } from '../ui/button';
import { TextArea, TextField } from '../ui/fields';
import { Inline, Stack } from '../ui/layout';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/status';
import { Checkbox, Choices } from '../ui/toggles';

/** Shorter than this, an id is still being typed. */
const SHORTEST_ID = 40;

type Field = { name: string; value: string };
type Vote = Extract<PostForm, { kind: 'vote' }>;
interface Edits<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

const BLANK_FIELD: Field = { name: '', value: '' };

export const BLANK_PARTS: { [Kind in PostForm['kind']]: Extract<PostForm, { kind: Kind }> } = {
  text: { kind: 'text', text: '' },
  data: { kind: 'data', json: '' },
  data_feed: { kind: 'data_feed', fields: [BLANK_FIELD] },
  profile: { kind: 'profile', fields: [BLANK_FIELD] },
  poll: { kind: 'poll', question: '', choices: [] },
  vote: { kind: 'vote', pollId: '', choice: '' },
  attestation: { kind: 'attestation', address: '', fields: [BLANK_FIELD], private: false },
};

function FieldRows({ value: fields, onChange }: Edits<Field[]>): ReactNode {
  const edit = (position: number, change: Partial<Field>): void =>
    onChange(fields.map((field, index) => (index === position ? { ...field, ...change } : field)));
  return (
    <Stack gap={2}>
      {fields.map((field, position) => (
        <div key={position} className="post-row">
          <TextField
            hideLabel
            label={t('posts.form.name', { position: position + 1 })}
            placeholder={t('posts.form.namePlaceholder')}
            value={field.name}
            onChange={(name) => edit(position, { name })}
          />
          <TextField
            hideLabel
            label={t('posts.form.value', { position: position + 1 })}
            placeholder={t('posts.form.valuePlaceholder')}
            value={field.value}
            onChange={(value) => edit(position, { value })}
          />
          {fields.length > 1 && (
            <IconButton
              small
              icon={X}
              label={t('posts.form.removeField', { position: position + 1 })}
              onClick={() => onChange(fields.filter((_, index) => index !== position))}
            />
          )}
        </div>
      ))}
      <Inline>
        <Button small variant="quiet" icon={Plus} onClick={() => onChange([...fields, BLANK_FIELD])}>
          {t('posts.form.addField')}
        </Button>
      </Inline>
    </Stack>
  );
}

function VoteFields({ networkId, value: vote, onChange }: Edits<Vote> & { networkId: string }): ReactNode {
  const pollId = vote.pollId.trim();
  const enabled = pollId.length >= SHORTEST_ID && pollId.length <= 256;
  const poll = useQuery('posts.poll', { networkId, pollId }, { enabled });
  return (
    <>
      <TextField
        label={t('posts.form.pollId')}
        hint={t('posts.form.pollIdHint')}
        value={vote.pollId}
        onChange={(typed) => onChange({ ...vote, pollId: typed, choice: '' })}
      />
      {enabled && (
        <Loaded query={poll}>
          {({ question, choices, final }) => (
            <>
              <Choices
                label={question}
                value={vote.choice}
                options={choices.map((choice) => ({ value: choice, label: choice }))}
                onChange={(choice) => onChange({ ...vote, choice })}
              />
              {!final && <Notice tone="warning">{t('posts.form.pollNotFinal')}</Notice>}
            </>
          )}
        </Loaded>
      )}
    </>
  );
}

/** The inputs of one part of a post. */
export function PartFields({
  networkId,
  value: part,
  onChange,
}: Edits<PostForm> & { networkId: string }): ReactNode {
  switch (part.kind) {
    case 'text':
      return (
        <TextArea
          label={t('posts.form.text')}
          value={part.text}
          onChange={(typed) => onChange({ ...part, text: typed })}
        />
      );
    case 'data':
      return (
        <TextArea
          className="mono"
          dir="ltr"
          label={t('posts.form.json')}
          placeholder={t('posts.form.jsonExample')}
          value={part.json}
          onChange={(json) => onChange({ ...part, json })}
        />
      );
    case 'data_feed':
    case 'profile':
      return <FieldRows value={part.fields} onChange={(fields) => onChange({ ...part, fields })} />;
    case 'poll':
      return (
        <>
          <TextField
            label={t('posts.form.question')}
            value={part.question}
            onChange={(question) => onChange({ ...part, question })}
          />
          <TextArea
            label={t('posts.form.choices')}
            hint={t('posts.form.choicesHint')}
            value={part.choices.join('\n')}
            onChange={(lines) => onChange({ ...part, choices: lines.split('\n') })}
          />
        </>
      );
    case 'vote':
      return <VoteFields networkId={networkId} value={part} onChange={onChange} />;
    case 'attestation':
      return (
        <>
          <TextField
            label={t('posts.form.about')}
            value={part.address}
            onChange={(address) => onChange({ ...part, address })}
          />
          <FieldRows value={part.fields} onChange={(fields) => onChange({ ...part, fields })} />
          <Checkbox
            label={t('posts.form.keepPrivate')}
            hint={t('posts.form.keepPrivateHint')}
            checked={part.private}
            onChange={(hidden) => onChange({ ...part, private: hidden })}
          />
        </>
      );
  }
}
