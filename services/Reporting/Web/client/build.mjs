// Bundles src/ into gzipped files in the folder given, for the build to embed. Exits with 3 when the sources are at fault.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';

const target = process.argv[2] ?? '../../../../artifacts/web';
const packagesOf = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {});
const installed = packagesOf('node_modules/.package-lock.json');
if (
  Object.entries(packagesOf('package-lock.json')).some(
    ([path, { version, optional }]) => path && !optional && installed[path]?.version !== version,
  )
) {
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --prefer-offline --fetch-retries=1', {
    stdio: 'inherit',
    timeout: 180_000,
  });
}

const { build } = await import('esbuild');
const { outputFiles } = await build({
  entryPoints: ['src/main.tsx', 'src/icon.svg'],
  entryNames: '[name]-[hash]',
  loader: { '.svg': 'copy' },
  outdir: 'bundle',
  bundle: true,
  splitting: true,
  minify: true,
  write: false,
  format: 'esm',
  target: 'es2022',
  logLevel: 'error',
}).catch(() => process.exit(3));

const files = new Map(outputFiles.map((file) => [basename(file.path), file.contents]));
const hashed = (stem, ending) => [...files.keys()].find((name) => name.startsWith(`${stem}-`) && name.endsWith(ending));
const page = readFileSync('src/index.html', 'utf8').replace(
  /\/assets\/(\w+)(\.\w+)/g,
  (_, stem, ending) => `/assets/${hashed(stem, ending)}`,
);

// The page goes last: its time tells the build that the bundle is whole.
files.set('index.html', page);
mkdirSync(target, { recursive: true });
for (const stale of readdirSync(target).filter((name) => name.endsWith('.gz'))) rmSync(join(target, stale));
for (const [name, contents] of files) writeFileSync(join(target, `${name}.gz`), gzipSync(contents));
