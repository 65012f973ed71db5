import 'eipc/preload';
