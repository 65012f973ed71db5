import 'eipc/utility';
import './nowhere.mjs';
