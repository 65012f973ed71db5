// The same implementation, in main or in a utility process.
exports.serveCart = function serveCart({ Cart }) {
  let count = 0;
  const dispatcher = Cart.setImplementation({
    getInitialCountState: () => count,
    add(item) {
      dispatcher.updateCountStore(++count);
      return `added ${item}`;
    },
  });
};
