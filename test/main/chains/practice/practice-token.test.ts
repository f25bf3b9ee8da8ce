import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import solc from 'solc';
import { expect, test } from 'vitest';
import { projectRoot } from '../../../support/files';

// After changing the contract, `npx vitest run -u practice-token` writes the new code.
test('the practice token’s code is what its source compiles to', async () => {
  const folder = join(projectRoot, 'main/chains/practice');
  const input = {
    language: 'Solidity',
    sources: { 'PracticeToken.sol': { content: readFileSync(join(folder, 'PracticeToken.sol'), 'utf8') } },
    settings: {
      optimizer: { enabled: true },
      evmVersion: 'cancun',
      metadata: { appendCBOR: false },
      outputSelection: { '*': { '*': ['evm.deployedBytecode.object'] } },
    },
  };
  const { contracts } = JSON.parse(solc.compile(JSON.stringify(input)));
  const code = `0x${contracts['PracticeToken.sol'].PracticeToken.evm.deployedBytecode.object}`;
  await expect(`${JSON.stringify({ code }, null, 2)}\n`).toMatchFileSnapshot(
    join(folder, 'practice-token.json'),
  );
});
