import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { isRootOnDebian } from '../../scripts/launcher/chromium'

export function findProgram(name) {
  return [...process.env.PATH.split(delimiter), '/usr/sbin'].map(directory => join(directory, name)).find(path => existsSync(path))
}

/** Does nothing unless it runs as root on Debian. */
export function installFromDebian(name) {
  if (!isRootOnDebian()) return
  const options = { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }, stdio: 'inherit' }
  execFileSync('apt-get', ['update', '-qq'], options)
  execFileSync('apt-get', ['-o', 'DPkg::Lock::Timeout=120', 'install', '-qq', '--yes', '--no-install-recommends', name, 'openssl'], options)
}

/** Whether there is such a program, installed first where that can be done. CI may not go without. */
export function ensureProgram(name) {
  if (!findProgram(name)) installFromDebian(name)
  if (!findProgram(name) && process.env.CI === 'true') throw new Error(`These tests need ${name}, and CI=true forbids skipping them. Install it.`)
  return Boolean(findProgram(name))
}

/** A self-signed certificate for `localhost`, as `fullchain.pem` and `key.pem`. */
export function writeCertificate(directory) {
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes', '-keyout', 'key.pem']
  execFileSync('openssl', ['req', '-x509', ...key, '-days', '1', '-subj', '/CN=localhost', '-out', 'fullchain.pem'], { cwd: directory, stdio: 'pipe' })
}
