import { conformance } from '../support/conformance';

conformance('thread', ['as it comes']);
conformance('sharing', ['as it comes']);
