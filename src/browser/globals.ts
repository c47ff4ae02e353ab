// The bundler gives these to code that names Node's globals.
export { Buffer } from 'buffer';
