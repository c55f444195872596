import { conformance } from '../support/conformance';

conformance('thread', ['as it comes']);
