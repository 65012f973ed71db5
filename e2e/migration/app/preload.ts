import './ipc/preload/Player';
