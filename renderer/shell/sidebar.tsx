import {
  Bell,
  Blocks,
  Inbox,
  LibraryBig,
  Link2,
  Radar,
  Settings,
  Wallet,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Route } from '../../shared/contract/app';
import { t } from '../../shared/messages/translate';
import { navigate, setTrayOpen } from '../core/navigation';
import { Count } from '../ui/status';
import { useFeatures } from './use-features';

/** In the sidebar's order. */
const ICONS: Record<Route['screen'], LucideIcon> = {
  nearby: Radar,
  library: LibraryBig,
  wallet: Wallet,
  links: Link2,
  inbox: Inbox,
  ledger: Blocks,
  settings: Settings,
};

export function Sidebar({ current, waiting }: { current: Route['screen']; waiting: number }): ReactNode {
  const { screens } = useFeatures();
  return (
    <nav className="sidebar" aria-label={t('app.navigation')}>
      <div className="brand">
        <img src="icon.svg" alt="" />
        <span className="sidebar-name">{t('app.name')}</span>
      </div>
      {(Object.keys(ICONS) as Route['screen'][]).map((id) => {
        const Icon = ICONS[id];
        const Badge = screens[id]?.Badge;
        return (
          <button
            key={id}
            type="button"
            className="sidebar-item"
            title={t(`app.screens.${id}`)}
            aria-current={id === current ? 'page' : undefined}
            onClick={() => navigate(id)}
          >
            <Icon />
            <span className="sidebar-name">{t(`app.screens.${id}`)}</span>
            {Badge && <Badge />}
          </button>
        );
      })}
      <button
        type="button"
        className="sidebar-item sidebar-alerts"
        title={t('app.alerts.title')}
        aria-label={t('app.alerts.count', { count: waiting })}
        onClick={() => setTrayOpen(true)}
      >
        <Bell />
        <span className="sidebar-name">{t('app.alerts.title')}</span> <Count value={waiting} />
      </button>
    </nav>
  );
}
