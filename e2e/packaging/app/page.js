import { createHooks } from 'eipc/react';
import { connect, isExposed } from 'eipc/renderer';
import { createElement, useEffect } from 'react';
import { createRoot } from 'react-dom/client';

const { Cart, Debug } = connect('Shop');
const { useCountStore } = createHooks('Shop');
const main = document.querySelector('main');

function Count({ onFilled }) {
  const { result } = useCountStore();
  useEffect(() => {
    if (result > 0) onFilled();
  });
  return `${result} in the cart`;
}

async function shop() {
  const filled = new Promise((onFilled) => {
    createRoot(main).render(createElement(Count, { onFilled }));
  });
  const reply = await Cart.add('tea');
  const refusal = await Cart.add('').catch(({ code }) => code);
  await filled;
  return { reply, refusal, shown: main.textContent, hasDebug: isExposed(Debug) };
}

window.seen = shop().catch(({ code, message }) => ({ code, message }));
