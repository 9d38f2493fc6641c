// Builds what runs beside the firmware: the `sunblind` command and the harness for the real interpreter.
import { chmodSync } from 'node:fs';
import { buildSync, type BuildOptions } from 'esbuild';
import { lowerSyntax, shrink } from './lower';
import { inProject } from './paths';

function bundleText(entry: string, options: BuildOptions): string {
  return buildSync({ entryPoints: [inProject(entry)], bundle: true, ...options, write: false }).outputFiles[0].text;
}

/** Any program, lowered for Espruino. Its exports become properties of the global `globalName`. */
export function lowerProgram(entry: string, globalName: string): string {
  const code = bundleText(entry, { format: 'esm', target: 'es2020', define: { require: 'espruinoRequire' } });
  const returning = code.replace(/^export \{([^}]*)\};\s*$/m, 'return {$1};').replaceAll('espruinoRequire', 'require');
  return shrink(lowerSyntax(`var ${globalName} = (function () {${returning}})();`));
}

export function buildReportPage(): void {
  const entryPoints = ['page.ts', 'page.css'].map((name) => inProject(`src/cli/report/page/${name}`));
  // Every report carries these libraries, so it carries their notice.
  const banner = {
    js: '/* Includes Observable Plot (Copyright Observable, Inc.) and D3 (Copyright Mike Bostock), under the ISC licence. */',
  };
  buildSync({ entryPoints, outdir: inProject('dist/report'), bundle: true, minify: true, target: 'es2022', banner });
}

export function buildCommand(): void {
  const outfile = inProject('dist/cli/sunblind.js');
  buildSync({
    entryPoints: [inProject('src/cli/sunblind.ts')],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    packages: 'external',
    banner: { js: '#!/usr/bin/env node' },
  });
  chmodSync(outfile, 0o755);
}
