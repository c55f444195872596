// Apart, so that HTML's large table of names is loaded only for a mail that needs it.

export { decodeHTML } from 'entities/decode';
