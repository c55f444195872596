import './thread';
import './mutex';
import './semaphore';
import './channel';

export { threadModule } from './module';
