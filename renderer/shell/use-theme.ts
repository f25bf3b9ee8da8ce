import { useLayoutEffect } from 'react';
import { useQuery } from '../core/use-query';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

export function useTheme(): void {
  const theme = useQuery('app.info').data?.theme ?? 'system';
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
