// Makes `npm install --global <git URL>` work.
//
// npm clones the repository and runs `npm install` in the clone, and then packs it. That inner install is global too:
// it installs no development dependencies, and puts a link to the short-lived clone where the package is about to go.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

function installDevelopmentDependencies(root) {
  const install = ['ci', '--global=false', '--prefix', '.', '--include=dev', '--ignore-scripts'];
  execFileSync('npm', install, { cwd: root, stdio: 'inherit', shell: process.platform === 'win32' });
}

/** Puts back what the link displaced: a folder with the run-time dependencies. */
function undoLinkToClone(root, prefix) {
  const { name, packages } = JSON.parse(fs.readFileSync(path.join(root, 'package-lock.json'), 'utf8'));
  const home = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  const isLink = fs.lstatSync(home, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || !fs.existsSync(home) || fs.realpathSync(home) !== fs.realpathSync(root)) return;
  fs.unlinkSync(home);
  for (const [folder, { dev }] of Object.entries(packages)) {
    if (folder !== '' && !dev && fs.existsSync(path.join(root, folder)))
      fs.cpSync(path.join(root, folder), path.join(home, folder), { recursive: true });
  }
}

export function mendGitInstall(root) {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isInnerInstall } = process.env;
  if (!fs.existsSync(path.join(root, 'node_modules', 'esbuild'))) installDevelopmentDependencies(root);
  // A link to a checkout is what `npm link` is for, and must stay.
  const isClone = /_cacache[\\/]tmp[\\/]git-clone/.test(root);
  if (isClone && prefix !== undefined && !isInnerInstall) undoLinkToClone(root, prefix);
}
