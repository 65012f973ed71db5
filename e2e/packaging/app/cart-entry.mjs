import { serve } from 'eipc/utility';
import { serveCart } from './cart.cjs';

// No top-level await, since this is also bundled as CommonJS.
serve('Shop').then(serveCart);
