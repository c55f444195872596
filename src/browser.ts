export * from './embed/browser';
