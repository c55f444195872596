export * from './embed/node';
