// The page's kit, and one form in each framework, as docs/stores.md writes them.
import './page.js';
import * as react from 'eipc/react';
import { connect } from 'eipc/renderer';
import * as vue from 'eipc/vue';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { computed, createApp, h, vModelText, withDirectives } from 'vue';

const FIELDS = ['name', 'city'];
const form = { pending: 0, refusals: [], shown: [] };

function write(Profile, field, text) {
  form.pending++;
  Profile.person
    .optimistic((person) => ({ ...person, [field]: text }), Profile.set(field, text))
    .catch(({ code }) => form.refusals.push(code))
    .finally(() => form.pending--);
}

/** Notes each name that is rendered, so that even a brief step back is seen. */
function noted(field, text) {
  if (field === 'name' && text && form.shown.at(-1) !== text) form.shown.push(text);
  return text ?? '';
}

const MOUNTS = {
  react(Profile, root) {
    function Form() {
      const { result } = react.useStore(Profile.person);
      return FIELDS.map((id) =>
        createElement('input', {
          id,
          key: id,
          value: noted(id, result?.[id]),
          onChange: ({ target }) => write(Profile, id, target.value),
        }),
      );
    }
    createRoot(root).render(createElement(Form));
  },
  vue(Profile, root) {
    function setup() {
      const person = vue.useStore(Profile.person);
      const inputs = FIELDS.map((id) => {
        const model = computed({
          get: () => person.value.result?.[id],
          set: (text) => write(Profile, id, text),
        });
        // What the compiler makes of <input v-model="model">.
        return () =>
          withDirectives(
            h('input', { id, 'onUpdate:modelValue': (text) => (model.value = text) }),
            [[vModelText, noted(id, model.value)]],
          );
      });
      return () => inputs.map((render) => render());
    }
    createApp({ setup }).mount(root);
  },
};

Object.assign(window.kit, {
  form,
  mountForm: (framework) => MOUNTS[framework](connect('Test').Profile, document.body),
});
