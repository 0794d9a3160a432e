// The app's modules may use messages as soon as they run, so they run only once the language is there.
import { showFailedStart } from './app/offline/failed-start.ts';
import { loadLanguage } from './lib/language/catalogues.ts';
import { chooseStartLanguage } from './lib/language/choice.ts';
// The order matters: where two rules are equally specific, the later stylesheet wins.
import './styles/tokens.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/layout.css';
import './styles/navigation.css';
import './styles/states.css';
import './styles/people.css';
import './styles/transactions.css';
import './styles/money.css';
import './styles/account.css';
import './styles/languages.css';

void loadLanguage(chooseStartLanguage())
  // English is in the code, so the app still starts when a catalogue cannot be fetched.
  .catch(() => {})
  .then(() => import('./start.tsx'))
  .catch(showFailedStart);
