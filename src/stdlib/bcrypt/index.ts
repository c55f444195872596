import { number, string } from '../../vm/declare/params';
import { ModuleSpec } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { charCount, sliceChars } from '../../vm/values/text';
import { costOf, DEFAULT_COST, HASH_LENGTH, matches, newSetting, SETTING_LENGTH, standardHash } from './hashes';

export const bcrypt = new ModuleSpec('bcrypt', {
  doc: 'Salted, deliberately slow hashes for storing passwords. As in every bcrypt, only the first 72 bytes count.',
  needs: [],
  admitsText: true,
});

bcrypt.constant('DEFAULT_LOG2_ROUNDS', { doc: 'The cost that `hash` takes by default.', value: DEFAULT_COST });
bcrypt.constant('MAX_EXECUTION_TIME', { doc: 'Has no effect, here or in C Blade.', value: 100 });

const SAMPLE = "'$2a$05$CCCCCCCCCCCCCCCCCCCCC.E5YPO9kmyuRGyh0XouQYb4YMJKvyOeW'";

bcrypt.define('hash', {
  doc:
    'A standard hash of 60 characters, with a new random salt. Despite its name, `salt_length` is the cost, at most ' +
    '31: each step doubles the time. From 0 to 3 counts as 4, and a negative one as the default.',
  params: [
    string('str').refusing('string expected in argument 1 (str)'),
    number('salt_length').default(DEFAULT_COST).refusing('number expected in argument 2 (salt_length)'),
  ],
  example: ["bcrypt.hash('secret', 5)[,7]", '$2a$05$'],
  run: (password, cost) => standardHash(password, newSetting(cost)),
});

bcrypt.define('compare', {
  doc:
    'Whether the hash was made from the password. It may be a `$2a$`, `$2b$` or `$2y$` hash from any bcrypt, or ' +
    "one of C Blade's, which are not standard. Both kinds of `$2a$` are tried, so refusing one takes twice as long.",
  params: [
    string('str').refusing('arguments must be string'),
    string('known_hash').refusing('arguments must be string'),
  ],
  example: [`bcrypt.compare('U*U', ${SAMPLE})`, 'true'],
  run: matches,
});

const knownHash = string('hash').refusing('string expected in argument 1 (hash)');

bcrypt.define('get_rounds', {
  doc: 'The cost that the hash was made with.',
  params: [knownHash],
  example: [`bcrypt.get_rounds(${SAMPLE})`, '5'],
  run: costOf,
});

bcrypt.define('get_salt', {
  doc: 'The start of the hash: its version, cost and salt. Only its length is checked.',
  params: [knownHash],
  example: [`bcrypt.get_salt(${SAMPLE})`, '$2a$05$CCCCCCCCCCCCCCCCCCCCC.'],
  run: (hash) => {
    const length = charCount(hash);
    if (length !== HASH_LENGTH) throw new Fault('ValueError', `illegal hash length: ${length} != ${HASH_LENGTH}`);
    return sliceChars(hash, 0, SETTING_LENGTH);
  },
});
