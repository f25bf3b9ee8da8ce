import { useLayoutEffect } from 'react';
import type { Theme } from '../../shared/contract/app';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

export function useTheme(theme: Theme): void {
  useLayoutEffect(() => {
    const apply = (): void => {
      const followed = systemIsDark.matches ? 'dark' : 'light';
      document.documentElement.dataset.theme = theme === 'system' ? followed : theme;
    };
    apply();
    systemIsDark.addEventListener('change', apply);
    return () => systemIsDark.removeEventListener('change', apply);
  }, [theme]);
}
