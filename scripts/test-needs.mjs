// Runs before the tests. Only Linux runs them all, so only there is anything missing an error.

import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { findProgram, installMissing, runAsRoot } from './system-packages.mjs';

function hasLibrary(name) {
  try {
    return Boolean(createRequire(import.meta.url)('koffi').load(name));
  } catch {
    return false;
  }
}

if (process.platform === 'linux') {
  const hadDovecot = findProgram('dovecot') !== undefined || existsSync('/usr/sbin/dovecot');
  const isComplete = installMissing({
    chromium: findProgram('chromium') ?? findProgram('google-chrome'),
    curl: findProgram('curl'),
    'dovecot-imapd': existsSync('/usr/lib/dovecot/imap'),
    'dovecot-pop3d': existsSync('/usr/lib/dovecot/pop3'),
    'g++': findProgram('c++'),
    git: findProgram('git'),
    'libavif-bin': findProgram('avifenc'),
    lcov: findProgram('genhtml'),
    libgd3: hasLibrary('libgd.so.3'),
    libssl3: hasLibrary('libssl.so.3'),
    'libsqlite3-0': hasLibrary('libsqlite3.so.0'),
    neovim: findProgram('nvim'),
    openssl: findProgram('openssl'),
    procps: findProgram('ps'),
    python3: findProgram('python3'),
    'python3-pil': existsSync('/usr/lib/python3/dist-packages/PIL'),
    unzip: findProgram('unzip'),
    zip: findProgram('zip'),
  });
  if (!isComplete) process.exit(1);
  // Debian starts what it installs. The tests start a Dovecot of their own, on loopback.
  if (!hadDovecot && existsSync('/run/systemd/system')) runAsRoot('systemctl', ['disable', '--now', 'dovecot']);
}
