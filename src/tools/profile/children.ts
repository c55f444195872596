// How the profiles of child processes reach the command: as files in a folder that it has made for them.
// A child saves now and then, so that one which is killed, or outlives the command, still counts.

import fs from 'node:fs';
import { join } from 'node:path';
import type nodeV8 from 'node:v8';
import { succeeds } from '../../native/failures';
import { addProfile, type Profile } from './profile';

const [DRAFT, SO_FAR, FINAL] = ['.draft', '.so-far', '.final'];

/** Loading it would hold up the start of every script. */
const v8 = (): typeof nodeV8 => require('node:v8') as typeof nodeV8;

/** What a sampler does with its profile, now and then and at its end. False if there is no point in going on. */
export type Exchange = (profile: Profile, isLast: boolean) => boolean;

export function savingTo(folder: string): Exchange {
  const path = join(folder, `${process.pid}-${Date.now()}`);
  return (profile, isLast) => {
    succeeds(() => {
      fs.writeFileSync(path + DRAFT, v8().serialize(profile));
      fs.renameSync(path + DRAFT, path + SO_FAR);
      if (isLast) fs.renameSync(path + SO_FAR, path + FINAL);
    });
    return fs.existsSync(folder);
  };
}

function takeIn(profile: Profile, path: string): boolean {
  return succeeds(() => {
    const saved = fs.readFileSync(path);
    fs.rmSync(path);
    addProfile(profile, v8().deserialize(saved) as Profile);
  });
}

export function gatheringFrom(folder: string): Exchange {
  return (profile, isLast) => {
    succeeds(() => {
      for (const name of fs.readdirSync(folder)) {
        const path = join(folder, name);
        if (name.endsWith(FINAL)) takeIn(profile, path);
        // Its child may have ended just now.
        else if (isLast && name.endsWith(SO_FAR) && !takeIn(profile, path))
          takeIn(profile, path.slice(0, -SO_FAR.length) + FINAL);
      }
    });
    return true;
  };
}
