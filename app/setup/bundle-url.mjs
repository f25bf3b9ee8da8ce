import { pathToFileURL } from 'node:url';

/** What `import.meta.url` stands for in the CommonJS bundles. */
export const bundleUrl = /* @__PURE__ */ (() => pathToFileURL(__filename).href)();
