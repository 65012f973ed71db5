// Adds Vue's proxies to the kit of a page that loads /stage/vue.
import { reactive, readonly } from 'vue';

Object.assign(window.kit, { reactive, readonly });
