/** A language tag for private use, so that it can never merge into someone's real work. */
export const SAMPLE_ID = 'en-x-practice_ferry_text_reg';

export const sample = {
  manifest: {
    package_version: 7,
    target_language: { id: 'en-x-practice', name: 'English (practice)', direction: 'ltr' },
    project: { id: 'ferry', name: 'The Ferry Keeper' },
    finished_chunks: ['front-title', '01-01', '01-03'],
  },
  chunks: {
    'front/title.txt': 'The Ferry Keeper',
    '01/01.txt':
      '\\c 1 \\v 1 A woman kept the ferry between two villages that spoke different tongues. \\v 2 She carried goats and grain, and every message that had to cross the river.',
    '01/03.txt':
      '\\v 3 One spring the water rose, and the upper village called out a warning. \\v 4 She said it again in the words of the lower village, and they moved their seed to the hill.',
    '02/01.txt':
      '\\c 2 \\v 1 At harvest both villages came to the landing with full baskets. \\v 2 From that year on, their children learned both tongues in her boat.',
  },
};
