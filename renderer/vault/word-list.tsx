import type { ReactNode } from 'react';
import { vaultText } from '../../shared/text/vault';
import { Notice } from '../ui/status';
import './vault.css';

export function WordList({ words }: { words: string[] }): ReactNode {
  const text = vaultText.words;
  return (
    <>
      {/* A browser that translates the page would change the words, and send them to its server. */}
      <ol className="vault-words" aria-label={text.label} translate="no" dir="ltr">
        {words.map((word, index) => (
          <li key={index}>{word}</li>
        ))}
      </ol>
      <Notice tone="warning" title={text.warningTitle}>
        {text.warning}
      </Notice>
    </>
  );
}
