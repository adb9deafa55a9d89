package io.hushgrid.protocol.crypto;

import java.security.Provider;
import java.util.Optional;
import java.util.function.Function;
import org.conscrypt.Conscrypt;

/** BoringSSL through Conscrypt, which takes less than half of BouncyCastle's time on curves. */
final class BoringSsl {
  private BoringSsl() {}

  /** What is made of its provider and then tried once; nothing where it does not load. */
  static <T> Optional<T> tried(Function<Provider, Optional<T>> trial) {
    try {
      return trial.apply(Conscrypt.newProvider());
    } catch (LinkageError | RuntimeException e) {
      // Another platform, a temporary folder that runs no code, or a JDK that wants signed
      // providers.
      return Optional.empty();
    }
  }
}
