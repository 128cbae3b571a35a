import './index';

export {};
