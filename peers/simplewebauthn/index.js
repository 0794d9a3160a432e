export * from '@simplewebauthn/server';
