import { conformance } from '../support/conformance';

conformance('thread', ['as it comes', 'on workers']);
conformance('sharing', ['as it comes', 'on workers']);
