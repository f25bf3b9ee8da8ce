import type { ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { Notice } from '../ui/status';
import './vault.css';

export function WordList({ words }: { words: string[] }): ReactNode {
  return (
    <>
      {/* A browser that translates the page would change the words, and send them to its server. */}
      <ol className="vault-words" aria-label={t('vault.words.label')} translate="no" dir="ltr">
        {words.map((word, index) => (
          <li key={index}>{word}</li>
        ))}
      </ol>
      <Notice tone="warning" title={t('vault.words.warningTitle')}>
        {t('vault.words.warning')}
      </Notice>
    </>
  );
}
