import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { OutOfScope } from '../../../lib/access/scopes/disk.js';
import { Scopes } from '../../../lib/access/scopes/scopes.js';
import { nodeDisk } from '../../../lib/main/disk.js';
import { fakeDisk } from '../../support/disks.js';
import { project } from '../../support/project.js';
import { settings, timeout } from '../../support/properties.js';

const REFUSED = 'refused';

function scopeOn(disk, ...granted) {
  const scopes = new Scopes({ disk });
  for (const each of granted) scopes.addPath('s', each);
  return (sent) => {
    try {
      return scopes.locate('s', sent, {}, () => {});
    } catch (error) {
      if (error instanceof OutOfScope) return REFUSED;
      throw error;
    }
  };
}

const realDisk = nodeDisk({ fs, path });

describe('on the real disk', () => {
  function tree() {
    const files = ['notes/a.md', 'notes/sub/b.md', 'notes-2/c.md', 'secret/key', 'n[o]*/d.md'];
    const { at } = project(Object.fromEntries(files.map((name) => [name, ''])));
    const links = {
      'notes/key.md': '../secret/key',
      'notes/out': '../secret',
      'notes/in': 'sub',
      'notes/dangling-out.md': '../secret/new',
      'notes/dangling-in.md': 'sub/new.md',
      'notes/chain': 'dangling-out.md/',
      'notes/via': 'out/../new',
      'notes/loop': 'loop',
      shortcut: 'notes',
    };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, at(name));
    return at;
  }

  test.each([
    ['a.md', 'notes/a.md'],
    ['.', 'notes'],
    ['sub/../new/deeper.md', 'notes/new/deeper.md'],
    ['in/b.md', 'notes/sub/b.md'],
    ['in/new.md', 'notes/sub/new.md'],
    ['dangling-in.md', 'notes/sub/new.md'],
    ['../notes/a.md', 'notes/a.md'],
  ])('%s is %s', (sent, real) => {
    const at = tree();
    expect(scopeOn(realDisk, at('notes'))(sent)).toBe(at(real));
  });

  // The disks of macOS and Windows hold no such name.
  test.runIf(process.platform === 'linux')(
    'a name that is not UTF-8 cannot stand for another',
    () => {
      const at = tree();
      const latin = (name) => Buffer.from(name, 'latin1');
      fs.writeFileSync(Buffer.concat([Buffer.from(at('notes/')), latin('caf\xe9.md')]), '');
      fs.symlinkSync(latin('caf\xe9.md'), at('notes/existing.md'));
      fs.symlinkSync(latin('new\xe9.md'), at('notes/missing.md'));
      fs.writeFileSync(at('notes/own\ufffd.md'), '');
      expect(
        ['existing.md', 'missing.md', 'own\ufffd.md'].map(scopeOn(realDisk, at('notes'))),
      ).toEqual([REFUSED, REFUSED, at('notes/own\ufffd.md')]);
    },
  );

  test('an archive is a file, and only a grant leads into it', () => {
    const { at } = project({ 'notes/pack.asar': '', 'notes/folder.asar/a.md': '' });
    const inNotes = ['pack.asar', 'folder.asar/a.md', 'pack.asar/a.md', 'new.ASAR/a/b.md'];
    expect(inNotes.map(scopeOn(realDisk, at('notes')))).toEqual([
      at('notes/pack.asar'),
      at('notes/folder.asar/a.md'),
      REFUSED,
      REFUSED,
    ]);
    expect(scopeOn(realDisk, at('notes/pack.asar/help'))('a.md')).toBe(
      at('notes/pack.asar/help/a.md'),
    );
  });

  test('a granted file does not become a folder when it is deleted', () => {
    const at = tree();
    const locate = scopeOn(realDisk, at('notes/a.md'));
    fs.rmSync(at('notes/a.md'));
    expect([at('notes/a.md'), at('notes/a.md/run.exe'), 'run.exe'].map(locate)).toEqual([
      at('notes/a.md'),
      REFUSED,
      REFUSED,
    ]);
  });

  test.each([
    ['a link in the last part', 'key.md'],
    ['a link in a parent', 'out/key'],
    ['a new file behind such a link', 'out/new/deeper'],
    ['a link whose target does not exist yet', 'dangling-out.md'],
    ['a chain to such a link, with a slash at its end', 'chain'],
    ['a target whose ".." follows a link', 'via'],
    ['a loop', 'loop'],
    ['a sibling with the same prefix', '../notes-2/c.md'],
    ['the parent', '..'],
    ['no text', ''],
    ['a NUL', 'a.md\0'],
    ['too many parts', 'a/'.repeat(200)],
    ['too much text', `${'a'.repeat(5000)}/../a.md`],
  ])('%s is refused', (_, sent) => expect(scopeOn(realDisk, tree()('notes'))(sent)).toBe(REFUSED));

  test('a granted name is no pattern', () => {
    const at = tree();
    const locate = scopeOn(realDisk, at('n[o]*'));
    expect([locate(at('notes/a.md')), locate('d.md')]).toEqual([REFUSED, at('n[o]*/d.md')]);
  });

  test('a folder behind a link is found by both its names, and stays where it was granted', () => {
    const at = tree();
    const locate = scopeOn(realDisk, at('shortcut'));
    for (const sent of [at('shortcut/a.md'), at('notes/a.md')])
      expect(locate(sent)).toBe(at('notes/a.md'));
    fs.unlinkSync(at('shortcut'));
    fs.symlinkSync('secret', at('shortcut'));
    expect(locate(at('shortcut/key'))).toBe(REFUSED);
  });

  test('a file grants itself alone, and a relative path starts at the first folder', () => {
    const at = tree();
    const onlyFile = scopeOn(realDisk, at('secret/key'));
    expect(['key', at('secret/key/x'), at('secret')].map(onlyFile)).toEqual(Array(3).fill(REFUSED));
    const locate = scopeOn(realDisk, at('secret/key'), at('notes'), at('notes-2'));
    expect([locate(at('secret/key')), locate('c.md')]).toEqual([
      at('secret/key'),
      at('notes/c.md'),
    ]);
  });

  test('what is granted before it exists is a folder until a file appears there', () => {
    const at = tree();
    const locate = scopeOn(realDisk, at('later'), at('notes'));
    expect(locate('a.md')).toBe(at('later/a.md'));
    fs.writeFileSync(at('later'), '');
    expect([locate('a.md'), locate(at('later'))]).toEqual([at('notes/a.md'), at('later')]);
  });

  // The kernel is the independent answer: a write through the path shows where it leads.
  test(
    'in any tree of links, a path is admitted only where a write lands inside',
    { timeout },
    () => {
      const name = fc.constantFrom('a', 'b', 'c');
      const names = (part) =>
        fc.array(part, { minLength: 1, maxLength: 3 }).map((it) => it.join('/'));
      const target = names(fc.constantFrom('a', 'b', 'c', '..', '.', 'in', 'out'));
      const entry = fc.tuple(
        fc.constantFrom('in', 'in', 'out'),
        names(name),
        fc.option(target, { freq: 3 }),
      );
      const { at } = project();
      const counts = { inside: 0, outside: 0 };
      const attempt = (act) => {
        try {
          return act();
        } catch {
          return undefined;
        }
      };
      // Deep enough that no run of links climbs out of the test's own folder.
      const base = at('up/'.repeat(60));
      const scenario = (entries, sents) => {
        fs.rmSync(at('up'), { recursive: true, force: true });
        for (const side of ['in', 'out']) fs.mkdirSync(path.join(base, side), { recursive: true });
        for (const [side, place, to] of entries) {
          const made = path.join(base, side, place);
          attempt(() => (to === null ? fs.mkdirSync(made) : fs.symlinkSync(to, made)));
        }
        const root = path.join(base, 'in');
        const locate = scopeOn(realDisk, root);
        for (const sent of sents) {
          const located = locate(sent);
          const through = path.join(root, sent);
          attempt(() => fs.appendFileSync(through, ''));
          const landed = attempt(() => fs.realpathSync.native(through));
          const isInside = (real) => `${real}${path.sep}`.startsWith(root + path.sep);
          if (landed === undefined) expect(located === REFUSED || isInside(located)).toBe(true);
          else expect(located).toBe(isInside(landed) ? landed : REFUSED);
          if (landed) counts[isInside(landed) ? 'inside' : 'outside']++;
        }
      };
      const many = (each) => fc.array(each, { minLength: 8, maxLength: 20 });
      fc.assert(fc.property(many(entry), many(names(name)), scenario), settings);
      expect(Math.min(counts.inside, counts.outside)).toBeGreaterThan(50);
    },
  );
});

describe("by Windows' rules", () => {
  const disk = () =>
    fakeDisk(
      'win32',
      {
        'C:\\': 'folder',
        'C:\\Notes': 'folder',
        'C:\\Notes\\Long name.html': 'file',
        'C:\\Notes\\junction': { target: 'C:\\Windows' },
        'C:\\Notes\\dangling': { target: '..\\Windows\\new' },
        'C:\\Windows': 'folder',
        '\\\\nas\\share\\': 'folder',
        '\\\\nas\\share\\team': 'folder',
      },
      { 'Z:\\': '\\\\nas\\share\\', 'C:\\Notes\\LONGNA~1.HTM': 'C:\\Notes\\Long name.html' },
    );

  test.each([
    ['c:/NOTES/long NAME.html', 'C:\\Notes\\Long name.html'],
    ['LONGNA~1.HTM', 'C:\\Notes\\Long name.html'],
    ['new/a.md', 'C:\\Notes\\new\\a.md'],
    ['Z:\\team\\a.md', '\\\\nas\\share\\team\\a.md'],
    ['\\\\NAS\\share\\team\\a.md', '\\\\nas\\share\\team\\a.md'],
    ['junction\\a.md', REFUSED],
    ['dangling', REFUSED],
  ])('%s is %s', (sent, real) => expect(scopeOn(disk(), 'C:\\notes', 'Z:\\team')(sent)).toBe(real));

  test.each([
    '\\\\evil\\share\\a.md',
    '//evil/share/a.md',
    '\\\\nas\\share\\other',
    '\\\\?\\C:\\Notes\\a.md',
    '\\\\.\\pipe\\x',
    '..\\Windows',
    'C:\\Notes2\\a.md',
    'D:\\Notes\\a.md',
    'C:a.md',
    '\\Notes\\a.md',
    'a.md:x.exe',
    'a.exe::$DATA',
    'a.md.',
    'a.md ',
    '.. \\a.md',
    'CON',
    'sub\\nul.md',
    'COM¹',
    '*.md',
  ])('%s is refused by its text, with no look at the disk', (sent) => {
    const fake = disk();
    const locate = scopeOn(fake, 'C:\\Notes', 'Z:\\team');
    locate('a.md');
    fake.looks.length = 0;
    expect([locate(sent), fake.looks]).toEqual([REFUSED, []]);
  });

  test('a drive that is missing can be granted, and admits nothing', () =>
    expect(scopeOn(disk(), 'Y:\\usb')('a.md')).toBe(REFUSED));

  test('on a drive that has no real name, Node resolves the links, and a short name is refused', () => {
    const native = () => {
      throw Object.assign(new Error(), { code: 'EISDIR' });
    };
    const realpathSync = Object.assign(
      vi.fn((given) => Buffer.from(given)),
      { native },
    );
    const locate = scopeOn(
      nodeDisk({ fs: { realpathSync, lstatSync() {} }, path: path.win32 }),
      'R:\\notes',
    );
    expect([locate('a.md'), locate('SECRET~1.TXT')]).toEqual(['R:\\notes\\a.md', REFUSED]);
  });
});

test("by macOS's rules, case and accents may differ, and temporary folders lie behind links", () => {
  const disk = fakeDisk('posix', {
    '/': 'folder',
    '/tmp': { target: 'private/tmp' },
    '/private': 'folder',
    '/private/tmp': 'folder',
    '/private/tmp/Caf\u00e9': 'folder',
  });
  const locate = scopeOn(disk, '/tmp/caf\u00e9');
  for (const sent of ['/tmp/CAFE\u0301/a.md', '/private/TMP/caf\u00e9/a.md', 'a.md'])
    expect(locate(sent)).toBe('/private/tmp/Caf\u00e9/a.md');
  expect(locate('/tmp/a.md')).toBe(REFUSED);
});
