const { serve } = require('eipc/utility');
const { serveCart } = require('./cart.cjs');

serve('Shop').then(serveCart);
