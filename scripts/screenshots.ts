// `npm run screenshots`: takes the pictures of the README and of the guides in docs/. They show this machine's fonts.
// `npm run screenshots -- class` takes only that set.
import { takeClassPictures } from './screenshots/class.ts';
import { takeCommunityPictures } from './screenshots/community.ts';
import { takeReadmePictures } from './screenshots/readme.ts';
import { takeStudyPictures } from './screenshots/study.ts';

const SETS = new Map([
  ['readme', takeReadmePictures],
  ['class', takeClassPictures],
  ['community', takeCommunityPictures],
  ['study', takeStudyPictures],
]);

const named = process.argv.slice(2);
for (const name of named.length > 0 ? named : SETS.keys()) {
  const take = SETS.get(name);
  if (!take) throw new Error(`There is no set "${name}". The sets are ${[...SETS.keys()].join(', ')}.`);
  await take();
}
