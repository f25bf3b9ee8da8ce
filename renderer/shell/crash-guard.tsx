import { TriangleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { Button } from '../ui/button';
import { EmptyState } from '../ui/status';

/** A fault in one screen must leave the sidebar and the alerts working. */
export class CrashGuard extends Component<{ children: ReactNode }, { crashed: boolean }> {
  override state = { crashed: false };

  static getDerivedStateFromError(): { crashed: boolean } {
    return { crashed: true };
  }

  override render(): ReactNode {
    if (!this.state.crashed) return this.props.children;
    const retry = <Button onClick={() => this.setState({ crashed: false })}>{t('common.retry')}</Button>;
    return (
      <EmptyState icon={TriangleAlert} title={t('app.crashed.title')} actions={retry}>
        {t('app.crashed.detail')}
      </EmptyState>
    );
  }
}
