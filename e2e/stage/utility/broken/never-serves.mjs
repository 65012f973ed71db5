import 'eipc/utility';
