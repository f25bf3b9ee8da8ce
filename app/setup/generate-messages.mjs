import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { paramsSource } from './message-params.mjs';
import { root } from './project.mjs';

writeFileSync(join(root, 'shared/messages/params.ts'), paramsSource());
