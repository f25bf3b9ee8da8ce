import { afterEach, vi } from 'vitest';

// Test files share a process, so a faked clock must not outlast its test.
afterEach(() => void vi.useRealTimers());
