import { expect, test } from '../stage/fixture.js';

for (const framework of ['react', 'vue']) {
  test(`typing in ${framework}, with a slow main and a second window`, async ({ inMain }) => {
    const { steps, shown, refusals, other } = await inMain(async (stage, framework) => {
      const { register, open, run, until, built, EipcError } = stage;
      stage.pageScript = built('forms');
      const { Profile } = register(`[RendererAPI] [Validator=Own] [ContextBridge]
        interface Profile {
          [Store] person() -> { name: string city: string }
          set(field: "name" | "city", text: string)
        }`);
      // Main is as slow as the test likes: a write of the name waits until it is let through.
      const waiting = [];
      const first = { name: 'ad', city: 'R' };
      const dispatcher = Profile.setImplementation({
        getInitialPersonState: () => first,
        async set(field, text) {
          if (field === 'name') await new Promise((resolve) => waiting.push(resolve));
          if (text.includes('9')) throw new EipcError('NO_DIGITS', 'No digits.');
          dispatcher.editPersonStore((person) => (person[field] = text));
        },
      });
      dispatcher.updatePersonStore(first);

      const openForm = async (id) => {
        const win = await open();
        await run(
          win,
          async ({ mountForm, until }, framework, id) => {
            mountForm(framework);
            await until(() => document.getElementById(id)?.value);
            document.getElementById(id).focus();
            document.getElementById(id).setSelectionRange(1, 1);
          },
          framework,
          id,
        );
        return win;
      };
      const [left, right] = [await openForm('name'), await openForm('city')];
      const press = ({ webContents }, keyCode) => {
        for (const type of ['keyDown', 'char', 'keyUp'])
          webContents.sendInputEvent({ type, keyCode });
      };
      const look = (win) =>
        run(win, async ({ form, pause }) => {
          await pause(0);
          const [{ value, selectionStart: caret }, city] = document.querySelectorAll('input');
          const name = `${value.slice(0, caret)}|${value.slice(caret)}`;
          return { ...form, value, city: city.value, text: `${name} ${city.value}` };
        });
      const steps = [];
      const step = async (isDone) => {
        await until(async () => isDone(await look(left)));
        steps.push((await look(left)).text);
      };
      const type = (key) => {
        const count = waiting.length;
        press(left, key);
        return step(() => waiting.length > count);
      };
      const answer = () => {
        waiting.shift()();
        return step(({ pending }) => pending === waiting.length);
      };

      await type('b');
      await type('c');
      press(right, 'o');
      await step(({ city }) => city === 'Ro');
      await answer();
      await type('x');
      press(right, 'm');
      press(right, 'e');
      await answer();
      await step(({ city }) => city === 'Rome');
      await answer();
      await type('9');
      await answer();
      await until(async () => (await look(right)).value === 'abcxd');
      return { ...(await look(left)), steps, other: await look(right) };
    }, framework);

    expect(steps).toEqual([
      'ab|d R',
      'abc|d R',
      'abc|d Ro',
      'abc|d Ro',
      'abcx|d Ro',
      expect.stringMatching(/^abcx\|d Ro/),
      'abcx|d Rome',
      'abcx|d Rome',
      'abcx9|d Rome',
      // A browser moves the caret when a script sets the text.
      'abcxd| Rome',
    ]);
    expect(shown).toEqual(['ad', 'abd', 'abcd', 'abcxd', 'abcx9d', 'abcxd']);
    expect(refusals).toEqual(['NO_DIGITS']);
    expect(other).toMatchObject({ city: 'Rome', shown: ['ad', 'abd', 'abcd', 'abcxd'] });
  });
}
