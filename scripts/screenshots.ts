// `npm run screenshots`: takes the pictures of the README and of docs/run-a-class.md. They show this machine's fonts.
import { takeClassPictures } from './screenshots/class.ts';
import { takeReadmePictures } from './screenshots/readme.ts';

await takeReadmePictures();
await takeClassPictures();
