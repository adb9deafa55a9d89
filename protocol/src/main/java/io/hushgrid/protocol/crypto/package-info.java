/**
 * Thin types over the JDK's SHA-256 and AES and Bouncy Castle's Ed25519, X25519 and HKDF. Secrets
 * are copied in and out, never print, and callers never pass a nonce.
 */
@NullMarked
package io.hushgrid.protocol.crypto;

import org.jspecify.annotations.NullMarked;
