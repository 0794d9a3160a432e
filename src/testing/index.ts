export { generateKeyPair, type KeyPair } from './key-pair.ts';
export {
  type RegistrationOverrides,
  type ResponseOverrides,
  SoftwareAuthenticator,
  type SoftwareAuthenticatorOptions,
} from './software-authenticator.ts';
export { TestCertificate, type TestCertificateOptions } from './test-certificate.ts';
