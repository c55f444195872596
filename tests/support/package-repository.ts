// A nyssa repository on loopback, and projects that name no other.

import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { afterAll, beforeAll } from '@jest/globals';
import { DEFLATED } from '../../src/stdlib/zip/format';
import { ZipWriter } from '../../src/stdlib/zip/writer';
import { Bytes } from '../../src/vm/values/bytes';
import { blade, type Options } from './command';
import { scratch } from './scratch';

export type Files = Record<string, string>;

export function archiveOf(files: Files) {
  const file = path.join(scratch(), 'package.nyp');
  const fd = fs.openSync(file, 'w');
  const progress = { offset: 0, count: 0, directory: new Bytes(new Uint8Array(0)) };
  const writer = new ZipWriter(fd, progress, { method: DEFLATED, usesZip64: false });
  for (const [name, text] of Object.entries(files)) {
    const data = Buffer.from(text);
    const read = (at: number, length: number) => data.subarray(at, at + length);
    writer.add({ name, modified: 1e9, access: 0o644, size: data.length, read });
  }
  writer.finish();
  fs.closeSync(fd);
  return fs.readFileSync(file);
}

/** Its `id` is `NAME VERSION`. */
export function packageFiles(name: string, version: string, fields: object = {}): Files {
  return { 'nyssa.json': JSON.stringify({ name, version, ...fields }), 'index.b': `var id = '${name} ${version}'\n` };
}

/** Every file below the folder, and every folder. */
export function snapshot(folder: string) {
  const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  const read = (file: string) => (fs.statSync(file).isFile() ? fs.readFileSync(file, 'utf8') : null);
  return Object.fromEntries(names.map((name) => [name.replaceAll(path.sep, '/'), read(path.join(folder, name))]));
}

export class Project {
  constructor(readonly root: string) {}

  path = (...parts: string[]) => path.join(this.root, ...parts);
  read = (file: string) => fs.readFileSync(this.path(file), 'utf8');
  json = (file: string) => JSON.parse(this.read(file));
  has = (file: string) => fs.existsSync(this.path(file));
  snapshot = () => snapshot(this.root);
  run = (args: string[], options?: Options) => blade(args, { cwd: this.root, ...options });
  install = (...args: string[]) => this.run(['--install', ...args]);
  uninstall = (...args: string[]) => this.run(['--uninstall', ...args]);

  write(files: Files) {
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), text);
    }
  }

  /** The `id` of each package. */
  get installed() {
    const names = this.has('.blade/libs') ? fs.readdirSync(this.path('.blade/libs')).sort() : [];
    return names.map((name) => /'(.*)'/.exec(this.read(`.blade/libs/${name}/index.b`))?.[1]);
  }

  /** What a version control system would carry. */
  clone = () => new Project(scratch({ 'nyssa.json': this.read('nyssa.json'), 'nyssa.lock': this.read('nyssa.lock') }));
}

export class Repository {
  url = '';
  readonly requests: string[] = [];
  /** By path. They answer instead of the repository. */
  readonly handlers = new Map<string, (response: http.ServerResponse, usual: () => void) => void>();
  private readonly bodies = new Map<string, string | Buffer>();

  constructor() {
    // Like nyssa's, it does not decode the path.
    const server = http.createServer(({ url: wanted = '' }, response) => {
      const usual = () => response.writeHead(this.bodies.has(wanted) ? 200 : 404).end(this.bodies.get(wanted));
      this.requests.push(wanted);
      (this.handlers.get(wanted) ?? usual)(response, usual);
    });
    beforeAll(async () => {
      await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
      this.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    });
    afterAll(() => void server.close().closeAllConnections());
  }

  /** The last to be published is the newest. Its archive is at `/source/NAME_VERSION.nyp`. */
  publish(name: string, version: string, fields: object = {}, files: Files = {}) {
    const source = `${name}_${version}.nyp`;
    for (const asked of [name, `${name}@${version}`])
      this.bodies.set(`/api/get-package/${asked}`, JSON.stringify({ name, version, source }));
    this.bodies.set(`/source/${source}`, archiveOf({ ...packageFiles(name, version, fields), ...files }));
  }

  /** Resolves at the next request for the path, with the function that answers it. */
  hold(wanted: string) {
    return new Promise<() => void>((resolve) =>
      this.handlers.set(wanted, (_, usual) => (this.handlers.delete(wanted), resolve(usual))),
    );
  }

  project(fields: object = {}, files: Files = {}) {
    const manifest = JSON.stringify({ name: 'app', version: '1.0.0', sources: [this.url], ...fields }, null, 2);
    return new Project(scratch({ 'nyssa.json': manifest, ...files }));
  }
}
