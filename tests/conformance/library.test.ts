import { conformance } from '../support/conformance';

conformance('library', ['as it comes', 'interpreted']);
